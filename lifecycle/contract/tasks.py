"""What the office is told after each step: tasks that close by themselves, and filings with the grid."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Literal, NamedTuple

from lifecycle.basics.days import DAY, period_end
from lifecycle.basics.money import show_yen
from lifecycle.billing.model import BillHeld
from lifecycle.contract.core.effects import GridRequest, Task, TaskCode, TaskDone
from lifecycle.contract.core.state import LIVE, UNDONE, Contract
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import bills
from lifecycle.contract.supply import dunning

HELD_BILL = "bill@"
Filings = dict[Literal["start", "end"], date]


class _Open(NamedTuple):
    key: str
    code: TaskCode
    rule: Basis
    text: str


def payment_method_overdue_from(step: Step) -> date | None:
    contract, rule = step.contract, step.terms.payment_method_deadline
    if rule is None or contract.payment_method != "none" or contract.state not in LIVE:
        return None
    return period_end(contract.application.applied + DAY, rule.months) + DAY


def _open_tasks(step: Step, held: Mapping[date, BillHeld]) -> Iterator[_Open]:
    contract, terms = step.contract, step.terms
    for start, cause in held.items():
        yield _Open(f"{HELD_BILL}{start}", cause.code, terms.invoicing, str(cause))
    if (debts := dunning.ripe_for_warning(step)) and not step.setting("auto_terminate"):
        invoices, yen = ", ".join(debt.invoice for debt in debts), show_yen(sum(debt.owed for debt in debts))
        text = f"請求番号 {invoices}（{yen}）が未払いです。解除を予告するか判断してください。"
        yield _Open("approve_termination", "approve_termination", terms.termination["non_payment"], text)
    if (payment_method_overdue_from(step) or date.max) <= step.today:
        text = "期限までにお支払い方法が登録されていません。ご連絡するか、お申込みの解除を検討してください。"
        yield _Open("no_payment_method", "no_payment_method", terms.payment_method_deadline, text)
    if contract.account.credit and (contract.account.finalised or contract.state in UNDONE):
        yield _Open(
            "refund", "refund", None, f"過入金 {show_yen(contract.account.credit)} を返金してください。"
        )


def update_tasks(step: Step, held: Mapping[date, BillHeld] | None) -> None:
    """`held` is None when no bill was tried, and then the tasks of periods still unbilled stay."""
    before, now = step.contract.tasks, {}
    if held is None and before:
        unbilled = {f"{HELD_BILL}{each.period.start}" for each in bills.due_periods(step)}
        now = {key: text for key, text in before.items() if key in unbilled}
    for key, code, rule, text in _open_tasks(step, held or {}):
        now[key] = text
        if before.get(key) != text:
            step.effects.append(Task(key, step.today, step.cite(rule), text, code))
    step.effects += [TaskDone(key, step.today, step.cite(None), "") for key in before if key not in now]
    step.contract.tasks = now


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


def update_filings(step: Step, before: Filings) -> None:
    now = filings(step.contract)
    if now == before:
        return
    for dates, others, called_off in ((before, now, True), (now, before, False)):
        for action, day in dates.items():
            if others.get(action) != day:
                key = f"grid:{action}:{day}#{step.contract.journal_length}"
                step.effects.append(
                    GridRequest(key, step.today, step.cite(None), "", action, day, called_off)
                )
