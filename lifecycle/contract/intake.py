"""Pinning down what a new fact leaves to be looked up, so that the journal holds the answer for good."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal

from lifecycle.basics.days import DAY, days_in, month_start
from lifecycle.billing import agreed
from lifecycle.contract.core import facts
from lifecycle.contract.core.journal import History, JournalEntry
from lifecycle.contract.core.step import Step
from lifecycle.contract.corrections import in_force
from lifecycle.contract.handlers import ORDERS
from lifecycle.contract.replay import standing


def complete(step: Step, fact: facts.BaseFact, history: Callable[[], History]) -> facts.BaseFact:
    """The fact as it is journalled: its references resolved, and no personal data in it."""
    if not step.rules.pack.covers(fact.date):
        first = step.rules.pack.versions[0]
        earliest = first.effective if fact.date < first.effective else None
        raise step.refusal("no_terms", f"{fact.date} に適用される約款がありません。", None, earliest)
    update: dict[str, object] = {name: None for name in ("customer", "note") if getattr(fact, name, None)}
    match fact:
        case facts.Void():
            update |= _void(step, fact, history)
        case facts.ReversePayment():
            payments = [e for e in standing(history().journal) if isinstance(e.item, facts.Payment)]
            found = _find(payments, fact.payment) if fact.payment else payments[-1] if payments else None
            update["payment"] = str(step.need(found, "該当する入金はありません。", code="no_grounds").number)
        case facts.Refund(yen=None) if step.contract.account.credit:
            update["yen"] = step.contract.account.credit
        case facts.Disqualify():
            update["since"] = fact.since or _qualified_since(step, fact, history)
        case facts.AgreeUsage():
            update["agreed_kwh"], update["working"] = _agreed(step, fact, history)
    return fact.model_copy(update=update) if update else fact


def _find(entries: Sequence[JournalEntry], reference: str) -> JournalEntry | None:
    """By `ref` first, since a reference of your own may be all digits."""
    entries = [entry for entry in reversed(entries) if isinstance(entry.item, facts.BaseFact)]
    by_ref = (entry for entry in entries if getattr(entry.item, "ref", None) == reference)
    return next(by_ref, None) or next((entry for entry in entries if str(entry.number) == reference), None)


def _void(step: Step, fact: facts.Void, history: Callable[[], History]) -> dict[str, object]:
    entries = [entry for entry in standing(history().journal) if not isinstance(entry.item, facts.Void)]
    target = step.need(
        _find(entries, fact.fact), f"取り消せる記録 {fact.fact} はありません。", code="no_grounds"
    )
    if isinstance(target.item, facts.Opening) != isinstance(fact.instead, facts.Opening):
        reason = "お申込みと引継ぎは、正しい内容のお申込みか引継ぎにだけ置き換えられます。"
        raise step.refusal("no_grounds", reason, None)
    if isinstance(target.item, facts.NoticeDispatched) and not isinstance(
        fact.instead, facts.NoticeDispatched
    ):
        raise step.refusal("no_grounds", "発送の記録は、正しい日の発送の記録にだけ置き換えられます。", None)
    if isinstance(fact.instead, ORDERS):
        raise step.refusal(
            "no_grounds", "当社からの解除はさかのぼれません。取り消してから改めて登録してください。", None
        )
    instead: facts.BaseFact | None = fact.instead
    if isinstance(instead, facts.Refund) and isinstance(target.item, facts.Refund) and not instead.yen:
        yen = step.contract.account.credit + (target.item.yen or 0)
        instead = instead.model_copy(update={"yen": yen or None})
    instead = complete(step, instead, history) if instead else None
    return {"fact": str(target.number), "instead": instead}


def _qualified_since(step: Step, fact: facts.Disqualify, history: Callable[[], History]) -> date | None:
    if fact.option is None:
        return step.contract.plan_start
    taken = (
        fact.option in getattr(entry.item, "options", ())
        or getattr(entry.item, "option", None) == fact.option
        for entry in standing(history().journal)
    )
    step.need(any(taken) or None, f"オプション {fact.option} が付いたことはありません。", code="no_grounds")
    return step.contract.supply_start


def _agreed(step: Step, fact: facts.AgreeUsage, history: Callable[[], History]) -> tuple[Decimal, str]:
    rule = step.terms.agreed_usage
    if fact.method == "load":
        return agreed.by_load([(load.kw, load.hours) for load in fact.loads])
    if fact.kwh is not None and fact.method == "reference_meter":
        return fact.kwh, f"参考計器の計量値 {fact.kwh}kWh"
    if fact.kwh is not None and fact.error_percent is not None and fact.method == "meter_error":
        return agreed.by_meter_error(fact.kwh, fact.error_percent)
    if fact.kwh is not None and fact.days:
        if fact.method == "replacement_meter" and rule and fact.days < rule.replacement_meter_days:
            reason = (
                f"取替後の計量期間が{rule.replacement_meter_days}日に満たないため、この方法は使えません。"
            )
            raise step.refusal("no_grounds", reason, rule)
        return agreed.by_daily_average(fact.kwh, fact.days, days_in(fact.start, fact.end))

    bills = sorted(
        (e.bill for e in in_force(history().effects).values() if e.bill), key=lambda bill: bill.start
    )
    bills = [bill for bill in bills if bill.end < fact.start]
    if fact.method == "same_month_last_year":
        year_ago = month_start(fact.start, -12) + (fact.start.day - 1) * DAY
        needed, bills = 1, [bill for bill in bills if bill.start <= year_ago <= bill.end]
    else:
        needed = 3 if fact.method == "previous_three_months" else 1
    if len(bills) < needed:
        raise step.refusal(
            "no_grounds", "基準にできる過去の請求がありません。kwh と days を指定してください。", rule
        )
    basis = bills[-needed:]
    kwh, days = sum(bill.kwh for bill in basis), sum(days_in(bill.start, bill.end) for bill in basis)
    return agreed.by_daily_average(Decimal(kwh), days, days_in(fact.start, fact.end))
