"""The CSV files that go out, with their headings and codes in Japanese."""

from fastapi import Response

from lifecycle.api.files import EXPORTS
from lifecycle.web.console.context import Reader, download, router

pages = router()


@pages.get("/exports")
def exports(context: Reader) -> Response:
    return context.page("exports", exports=EXPORTS)


@pages.post("/exports/{kind}")
def export(context: Reader, kind: str) -> Response:
    pieces = context.office.export(kind, first=context.day("first"), last=context.day("last"), japanese=True)
    return download(
        pieces, f"{kind}-{context.office.today()}{EXPORTS[kind].suffix}", EXPORTS[kind].media_type
    )
