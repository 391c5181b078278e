"""What the office is told after each turn: tasks that close by themselves, and filings with the grid."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Literal, NamedTuple

from lifecycle.basics.days import DAY, period_end
from lifecycle.basics.money import show_yen
from lifecycle.billing.model import BillHeld
from lifecycle.contract.core.effects import GridRequest, Task, TaskCode, TaskDone
from lifecycle.contract.core.state import LIVE, UNDONE, Contract
from lifecycle.contract.core.turn import Basis, Turn
from lifecycle.contract.money import bills
from lifecycle.contract.supply import dunning

HELD_BILL = "bill@"
Filings = dict[Literal["start", "end"], date]


class _Open(NamedTuple):
    key: str
    code: TaskCode
    rule: Basis
    text: str


def payment_method_overdue_from(turn: Turn) -> date | None:
    contract, rule = turn.contract, turn.terms.payment_method_deadline
    if rule is None or contract.payment_method != "none" or contract.state not in LIVE:
        return None
    return period_end(contract.application.applied + DAY, rule.months) + DAY


def _open_tasks(turn: Turn, held: Mapping[date, BillHeld]) -> Iterator[_Open]:
    contract, terms = turn.contract, turn.terms
    for start, cause in held.items():
        yield _Open(f"{HELD_BILL}{start}", cause.code, terms.invoicing, str(cause))
    if (debts := dunning.ripe_for_warning(turn)) and not turn.setting("auto_terminate"):
        invoices, yen = ", ".join(debt.invoice for debt in debts), show_yen(sum(debt.owed for debt in debts))
        text = f"請求番号 {invoices}（{yen}）が未払いです。解除を予告するか判断してください。"
        yield _Open("approve_termination", "approve_termination", terms.termination["non_payment"], text)
    if (payment_method_overdue_from(turn) or date.max) <= turn.today:
        text = "期限までにお支払い方法が登録されていません。ご連絡するか、お申込みの解除を検討してください。"
        yield _Open("no_payment_method", "no_payment_method", terms.payment_method_deadline, text)
    if contract.account.credit and (contract.account.finalised or contract.state in UNDONE):
        yield _Open(
            "refund", "refund", None, f"過入金 {show_yen(contract.account.credit)} を返金してください。"
        )


def update_tasks(turn: Turn, held: Mapping[date, BillHeld] | None) -> None:
    """`held` is None when no bill was tried, and then the tasks of periods still unbilled stay."""
    before, now = turn.contract.tasks, {}
    if held is None and before:
        unbilled = {f"{HELD_BILL}{each.period.start}" for each in bills.due_periods(turn)}
        now = {key: text for key, text in before.items() if key in unbilled}
    for key, code, rule, text in _open_tasks(turn, held or {}):
        now[key] = text
        if before.get(key) != text:
            turn.effects.append(Task(key, turn.today, turn.cite(rule), text, code))
    turn.effects += [TaskDone(key, turn.today, turn.cite(None), "") for key in before if key not in now]
    turn.contract.tasks = now


def filings(contract: Contract) -> Filings:
    """The dates that the grid operator must hear from us. A new retailer files a switch itself."""
    dates: Filings = {}
    if contract.supply_start and not contract.adopted:
        dates["start"] = contract.supply_start
    last_day = contract.last_supply_day
    if last_day and not (
        contract.leaving and contract.leaving.by_switch and contract.leaving.last_day == last_day
    ):
        dates["end"] = last_day
    return dates


def update_filings(turn: Turn, before: Filings) -> None:
    now = filings(turn.contract)
    if now == before:
        return
    for dates, others, called_off in ((before, now, True), (now, before, False)):
        for action, day in dates.items():
            if others.get(action) != day:
                key = f"grid:{action}:{day}#{turn.contract.journal_length}"
                turn.effects.append(
                    GridRequest(key, turn.today, turn.cite(None), "", action, day, called_off)
                )
