"""The tasks that follow from how a contract stands, and so close by themselves."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import NamedTuple

from lifecycle.basics.days import DAY, month_start, period_end
from lifecycle.basics.money import show_yen
from lifecycle.billing import subsidy, wording
from lifecycle.billing.model import BillHeld
from lifecycle.contract.core.account import Debit
from lifecycle.contract.core.calendar import period_from, periods_are_unknown
from lifecycle.contract.core.effects import Task, TaskCode, TaskDone
from lifecycle.contract.core.state import LIVE, UNDONE, Contract
from lifecycle.contract.core.step import Basis, Step
from lifecycle.contract.money import bills, review
from lifecycle.contract.supply import dunning
from lifecycle.contract.supply.dunning import NO_MANDATE

HELD_BILL = "bill@"
OF_A_CORRECTION = "/correction"  # ends the key, if the bill has been issued
FOR_THE_BOOK = "book:"  # starts the key of a task that every contract raises alike, and a book holds once
DAYS_FOR_THE_BANK = 10  # to answer a debit request
LARGE_OVERPAYMENT_YEN = 10_000  # if it is also more than the latest invoice


class _Open(NamedTuple):
    key: str
    code: TaskCode
    rule: Basis
    text: str


def period_of(key: str) -> date:
    """The first day of the period of a bill's entry or task."""
    return date.fromisoformat(key.removeprefix(HELD_BILL)[:10])


def payment_method_overdue_from(step: Step) -> date | None:
    contract, rule = step.contract, step.terms.payment_method_deadline
    if rule is None or contract.payment_method != "none" or contract.state not in LIVE:
        return None
    return period_end(contract.application.applied + DAY, rule.months) + DAY


def answer_overdue_from(debit: Debit) -> date:
    return debit.day + (DAYS_FOR_THE_BANK + 1) * DAY


def forget_missing_mandate(step: Step) -> None:
    if step.contract.tasks.pop(NO_MANDATE, None) is not None:
        step.effects.append(TaskDone(NO_MANDATE, step.today, step.cite(None), ""))


def _why_outdated(contract: Contract, day: date) -> str | None:
    """What is called for now, against what the bank was asked to collect on that day."""
    account = contract.account
    for debit in (each for each in contract.debits if each.day == day):
        receivable = account.receivable(debit.receivable)
        asked = sum(each.yen for each in contract.debits if each.receivable == debit.receivable)
        if (unpaid := receivable.unpaid if receivable else 0) < asked or receivable is None:
            return f"請求番号 {debit.receivable} の未払額が {show_yen(unpaid)} に減りました"
        added = (each for each in account.receivables if each.corrects == receivable.number)
        if any(int(each.id) > debit.last_invoice for each in added):
            return f"請求番号 {receivable.number} を増額訂正しました"
        if debit.holder != contract.holder:
            return "ご契約名義が変わりました"
    return "ご請求が係争中になりました" if "dispute" in contract.holds else None


def _unknown_subsidy(step: Step) -> Iterator[_Open]:
    last_billed, known = step.contract.metering.billed_through, subsidy.known_through(step.rules)
    if (
        last_billed
        and last_billed > known
        and subsidy.unknown_month(step.rules, period_from(step, last_billed))
    ):
        text = (
            f"{wording.month(month_start(known, 1))}使用分以降の国の支援が未登録のため、"
            "値引きなしで請求しました。単価（支援がなければ 0）を subsidy_by_use に登録してください。"
            "請求済みの料金は自動で訂正します。"
        )
        yield _Open(f"{FOR_THE_BOOK}subsidy_unknown:{known:%Y-%m}", "subsidy_unknown", None, text)


def _of_debits(step: Step) -> Iterator[_Open]:
    contract = step.contract
    for day, debit in {debit.day: debit for debit in contract.debits}.items():
        if change := _why_outdated(contract, day):
            text = f"{day} の口座振替を依頼したあとで、{change}。依頼の取消しや変更が必要かご確認ください。"
            yield _Open(f"debit_outdated:{day}", "debit_outdated", None, text)
        if answer_overdue_from(debit) <= step.today:
            text = f"{day} の口座振替の結果が取り込まれていません。それまで督促は止まっています。"
            yield _Open(f"debit_unanswered:{day}", "debit_unanswered", None, text)
    parts = [
        part for each in contract.account.receivables if each.state != "at_bank" for part in each.schedule
    ]
    for failed in {part.failed.day: part.failed for part in parts if part.failed}.values():
        text = f"{failed.day} の口座振替 {show_yen(failed.yen)} は振替不能（{failed.reason}）で、未払いです。"
        yield _Open(f"debit_failed:{failed.day}", "debit_failed", None, text)
    if NO_MANDATE in contract.tasks and parts and contract.payment_method == "debit":
        text = "口座振替を依頼できません。振替口座、口座名義（カナ）と請求額を確認してください。"
        yield _Open(NO_MANDATE, "no_mandate", None, text)


def _open_tasks(step: Step, held: Mapping[date, BillHeld]) -> Iterator[_Open]:
    contract, terms = step.contract, step.terms
    for start, cause in held.items():
        yield _Open(f"{HELD_BILL}{start}", cause.code, terms.invoicing, str(cause))
    for start, doubt in contract.metering.corrections_held.items():
        yield _Open(f"{HELD_BILL}{start}{OF_A_CORRECTION}", doubt.code, terms.invoicing, doubt.text)
    yield from _unknown_subsidy(step)
    if (dues := dunning.ripe_for_warning(step)) and not step.setting("auto_terminate"):
        invoices = ", ".join(dict.fromkeys(each.number for each in dues))
        yen = show_yen(sum(each.part.unpaid for each in dues))
        text = f"請求番号 {invoices}（{yen}）が未払いです。解除を予告するか判断してください。"
        yield _Open("approve_termination", "approve_termination", terms.termination["non_payment"], text)
    if (payment_method_overdue_from(step) or date.max) <= step.today:
        text = "期限までにお支払い方法が登録されていません。ご連絡するか、お申込みの解除を検討してください。"
        yield _Open("no_payment_method", "no_payment_method", terms.payment_method_deadline, text)
    if contract.reading_day is None and contract.state == "scheduled" and contract.supply_start is None:
        text = "検針日が未登録のため、供給開始日を決められません。送配電事業者に確認して登録してください。"
        yield _Open("no_reading_day", "no_reading_day", terms.switch_start, text)
    elif contract.supply_start and periods_are_unknown(step):
        text = "検針日が未登録のため、料金を算定できません。送配電事業者に確認して登録してください。"
        yield _Open("no_reading_day", "no_reading_day", terms.invoicing, text)
    yield from _of_debits(step)
    credit = contract.account.credit
    if credit and (contract.account.finalised or contract.state in UNDONE):
        yield _Open("refund", "refund", None, f"過入金 {show_yen(credit)} を返金してください。")
    elif credit > max(LARGE_OVERPAYMENT_YEN, contract.account.last_invoiced):
        text = f"過入金が {show_yen(credit)} あります。入金の金額と契約に誤りがないかご確認ください。"
        yield _Open("overpayment", "overpayment", None, text)


def _still_held(step: Step) -> set[str]:
    """The keys of the periods that are due. A doubt goes once its bill is released or has changed."""
    keys = {f"{HELD_BILL}{each.period.start}" for each in bills.due_periods(step)}
    doubted = {key for key in keys if step.contract.tasks.get(key, "").endswith(review.WHAT_TO_DO)}
    if not doubted:
        return keys
    now = {f"{HELD_BILL}{start}": doubt.text for start, doubt in bills.in_doubt(step).items()}
    return keys - {key for key in doubted if now.get(key) != step.contract.tasks[key]}


def update(step: Step, held: Mapping[date, BillHeld] | None) -> None:
    """`held` is None when no bill was tried, and then the tasks of periods still unbilled stay."""
    before, now = step.contract.tasks, {}
    if held is None and before:
        unbilled = _still_held(step)
        now = {key: text for key, text in before.items() if key in unbilled}
    for key, code, rule, text in _open_tasks(step, held or {}):
        now[key] = text
        if before.get(key) != text:
            step.effects.append(Task(key, step.today, step.cite(rule), text, code))
    step.effects += [TaskDone(key, step.today, step.cite(None), "") for key in before if key not in now]
    step.contract.tasks = now
