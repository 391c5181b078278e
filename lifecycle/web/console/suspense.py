"""Receipts that matched no contract: whose each may be, assigning or splitting it, and sending it back."""

from collections import Counter
from unicodedata import normalize

from fastapi import HTTPException, Response

from lifecycle.api.results import Receipt
from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.web.console import forms
from lifecycle.web.console.context import PAGE_SIZE, Offset, PageContext, Reader, Serial, Writer, router

pages = router()
MAX_PARTS = 6


@pages.get("/suspense")
def receipts(context: Reader, skip: Offset = 0) -> Response:
    waiting = context.office.suspense.waiting()
    shown = {"count": len(waiting), "total": sum(each.yen for each in waiting)}
    return context.page("suspense", found=waiting[skip:][: PAGE_SIZE + 1], skip=skip, rows=PAGE_SIZE, **shown)


@pages.get("/suspense/{id}")
def whose(context: Reader, id: Serial) -> Response:
    suggestions = context.office.suspense.suggestions(id)
    return context.page("receipt", receipt=_waiting(context, id), suggestions=suggestions, most=MAX_PARTS)


@pages.post("/suspense/{id}/check")
def check_whose(context: Writer, id: Serial) -> Response:
    """A mistyped contract id would give the money to a stranger, so the names are shown first."""
    receipt = _waiting(context, id)
    shares = [(context.office.contract(each), yen) for each, yen in _parts(context, receipt).items()]
    return context.page("assign", receipt=receipt, shares=shares)


@pages.post("/suspense/{id}/assign")
def assign(context: Writer, id: Serial) -> Response:
    receipt = _waiting(context, id)
    if context.form.get("of", str(receipt.yen)) != str(receipt.yen):  # as after a second click
        return context.go_to(f"/suspense/{id}", "この仮受金の一部は充当済みです。残額をご確認ください。")
    parts = _parts(context, receipt)
    context.office.suspense.split(id, parts, by=context.name, remember="remember" in context.form)
    return context.go_to("/suspense", f"仮受金 {id} を契約 {'、'.join(parts)} に充当しました。")


@pages.post("/suspense/{id}/dismiss")
def dismiss(context: Writer, id: Serial) -> Response:
    context.office.suspense.dismiss(id, by=context.name)
    return context.go_to("/suspense", f"仮受金 {id} を、仮受金から外しました。")


def _waiting(context: PageContext, id: int) -> Receipt:
    for receipt in context.office.suspense.waiting():
        if receipt.id == id:
            return receipt
    raise HTTPException(404)


def _parts(context: PageContext, receipt: Receipt) -> dict[str, int]:
    """A contract with no amount takes all that is left."""
    parts: Counter[str] = Counter()
    bad = InputError(Message("bad_split", id=receipt.id, yen=receipt.yen))
    for n in ("", *range(2, MAX_PARTS + 1)):
        id, yen = (normalize("NFKC", context.form.get(f"{e}{n}", "")).strip() for e in ("contract", "yen"))
        yen = forms.figure(yen)[:15] or str(receipt.yen - parts.total())
        if id and not (yen.isdecimal() and int(yen)):
            raise bad
        parts.update({id: int(yen)} if id else {})
    if not 0 < parts.total() <= receipt.yen:
        raise bad
    return dict(parts)
