"""What a bill says beside its amounts: the supply, the use over a year, and how this customer pays."""

from datetime import date

from lifecycle.basics.days import DAY, days_in, month_start
from lifecycle.basics.references import reference_of, stem_of
from lifecycle.billing.model import Bill
from lifecycle.contract.core import calendar
from lifecycle.contract.core.effects import Invoice
from lifecycle.contract.core.step import Step
from lifecycle.letters.markup import inert
from lifecycle.letters.sources import Sources, Table

# These ask for money that a debit or a card will collect. The others ask for what those did not.
_COLLECTED = ("invoice", "correction", "final_statement", "payment_plan")


def premises(sources: Sources) -> Table:
    """The contract as it stands when the letter goes."""
    contract = sources.snapshot
    plan = contract and sources.rules.pack.on(sources.notice.date).plans.get(contract.tariff.plan)
    moving = contract and contract.leaving and contract.leaving.cause == "moving_with_us"
    return {
        "place": inert(sources.place) or None,
        "plan": inert(plan.name) if plan else None,
        "size": (contract and str(contract.tariff.capacity)) or None,
        "is_moving": bool(moving),
        "moved_to": contract.move.to if contract and contract.move and moving else None,
        "moved_from": contract.application.moved_from if contract else None,
    }


def reading(sources: Sources, invoice: Invoice, bill: Bill) -> Table:
    """A bill's month against the year before it. Only the snapshot is read, and never the history."""
    contract, plans = sources.snapshot, sources.rules.pack.on(bill.end).plans
    table: Table = {
        "plan": inert(plans[bill.plan].name) if bill.plan in plans else None,
        "start": bill.start,
        "end": bill.end,
        "days": days_in(bill.start, bill.end),
        "kwh": bill.kwh,
        **dict.fromkeys(("size", "last_month", "last_year", "next_reading")),
        "months": [],
    }
    if contract is None:
        return table
    step = Step(contract, sources.rules, invoice.date)
    month = calendar.period_from(step, bill.start).month
    used = {each.month: each.kwh for each in contract.metering.billed if each.month != month}
    sizes = [each.size for each in contract.metering.billed if each.start == bill.start]
    used[month] = bill.kwh
    following = calendar.reading_after(step, max(bill.end + DAY, invoice.date))
    is_supplied = following - DAY <= (contract.last_supply_day or date.max)
    first = month_start(month, -12)
    return table | {
        "size": (sizes[0] if sizes else str(contract.tariff.capacity)) or None,
        "last_month": used.get(month_start(month, -1)),
        "last_year": used.get(first),
        "next_reading": following if contract.reading_day and is_supplied else None,
        "months": [
            {"month": each, "kwh": kwh} for each, kwh in sorted(used.items()) if first <= each <= month
        ],
    }


def paying(sources: Sources) -> Table:
    """`method` is debit or card only if the customer need do nothing."""
    notice, contract = sources.notice, sources.snapshot
    method = contract.payment_method if contract and contract.holder == notice.holder else None
    if method == "none" or (method in ("debit", "card") and notice.kind not in _COLLECTED):
        method = None
    asked = [(each.due, each.number) for each in sources.invoices() if each.yen > each.credit_used]
    due, number = min(
        asked + [(e.date, e.invoice) for e in notice.details.sums if e.invoice], default=(None, "")
    )
    account, id = sources.customer.bank_account, sources.contract_id
    is_one_debit = method == "debit" and len(asked or notice.details.sums) == 1
    debit_day = sources.rules.practice.debit_day_for(due) if due and is_one_debit else None
    return {
        "method": method,
        "reference": inert(reference_of(id, number) if number.isdigit() else stem_of(id)),
        "debit_day": debit_day,
        "is_after_due": bool(debit_day and due and due < debit_day),
        "account_ends": account.number.zfill(7)[-3:] if account and method == "debit" else None,
    }
