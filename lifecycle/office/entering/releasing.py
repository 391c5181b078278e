"""The bills that wait for staff to look at them, and releasing many at once."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from lifecycle.contract import tasks as contract_tasks
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.events.charging.release_bill import ReleaseBill
from lifecycle.contract.money import doubts
from lifecycle.office.book import Transaction
from lifecycle.office.entering import recording
from lifecycle.office.entering.recording import Submission
from lifecycle.office.reports import views
from lifecycle.store import contracts, tasks


@dataclass(frozen=True)
class HeldBill:
    """`period` is its first day, and `code` that of its task: impossible_usage or unusual_bill."""

    contract: str
    period: date
    code: str
    is_correction: bool
    text: str
    since: date


def held(transaction: Transaction) -> list[HeldBill]:
    rows = (row for code in doubts.CODES for row in tasks.still_open(transaction.connection, code=code))
    found = (
        HeldBill(
            row.contract,
            contract_tasks.period_of(row.key),
            row.code,
            row.key.endswith(contract_tasks.OF_A_CORRECTION),
            row.text,
            row.opened,
        )
        for row in rows
    )
    return sorted(found, key=lambda each: (each.contract, each.period))


def release(transaction: Transaction, ids: Collection[str] | None, *, by: str | None) -> list[HeldBill]:
    """Impossible usage is released only for a contract that is named."""
    wanted = None if ids is None else {views.find(transaction, id).id for id in ids}
    chosen = [
        each
        for each in held(transaction)
        if (each.code == "unusual_bill" if wanted is None else each.contract in wanted)
    ]
    contracts.lock_ids(transaction.connection, {each.contract for each in chosen})
    if nothing_held := sorted((wanted or set()) - {each.contract for each in chosen}):
        reason = f"契約 {'、'.join(nothing_held)} に、承認を待っている請求はありません。"
        raise Refusal("no_grounds", reason, source="業務上の取扱い")
    released = []
    for each in chosen:
        fact = ReleaseBill(date=transaction.today, period=each.period)
        with suppress(Refusal):  # a figure has been corrected since the run, and the doubt has gone
            recording.record(transaction, Submission(each.contract, fact, by=by))
            released.append(each)
    return released
