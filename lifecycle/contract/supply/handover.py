"""The cut-over of one contract: its life goes on, and the money of its time in a shadow book is taken back.

Until then another system invoiced and collected. What that one says is owed comes in as open invoices.
"""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY
from lifecycle.contract.core.account import Account, Charge
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.effects import (
    CreditNote,
    Effect,
    Entry,
    Invoice,
    Notice,
    Task,
    TaskDone,
    Withdrawal,
    in_force,
    tax_added,
)
from lifecycle.contract.core.fact import BaseFact
from lifecycle.contract.core.journal import (
    CutOver,
    Finalised,
    Invoiced,
    JournalEntry,
    NoticeWithdrawn,
    Redrafted,
    Reminded,
    standing,
)
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import ledger, metering
from lifecycle.contract.money.metering import first_day_billed
from lifecycle.contract.supply import termination

_FOR_PAYING_LATE = ("late_interest", "dunning_fee", "slip_fee")
_TASKS_OF_THE_ACCOUNT = ("pay_refund", "refund_reversed", "relief_reduced", "usage_conflict")
# Dated before the cut-over, these would be taken back with the rest, and no one would know.
_OF_THE_ACCOUNT = (
    "payment", "debit_failed", "refund", "deposit", "release_deposit", "write_off", "extend_due",
    "agree_instalments", "open_invoice", "open_credit",
)  # fmt: skip
_TAKEN_BACK = "本稼働への切替により取消し"


def check_date(step: Step, fact: BaseFact) -> None:
    day = step.contract.cut_over
    if day and fact.date < day and fact.type in _OF_THE_ACCOUNT:
        reason = "本稼働より前の入出金は、旧システムから引き継いだ残高に含まれるため記録できません。"
        raise step.refusal("too_late", reason, None, day)


def check(step: Step, billed_through: date | None) -> None:
    """Refuse a last billed day by which some days would be billed twice, or by no one."""
    contract, meter = step.contract, step.contract.metering
    if billed_through is None:
        if meter.billed_through or meter.open:
            raise step.refusal("no_grounds", "旧システムで請求済みの最終日を指定してください。", None)
        return
    start = contract.supply_start
    if start is None:
        raise step.refusal("wrong_state", "供給開始前の契約に、請求済みの期間はありません。", None)
    ours_from = first_day_billed(step)
    if billed_through < ours_from:
        if start < ours_from and billed_through + DAY < ours_from:
            reason = (
                f"{billed_through + DAY}〜{ours_from - DAY} の料金が、どちらのシステムからも請求されません。"
            )
            raise step.refusal("not_eligible", reason, None, ours_from - DAY)
        return
    end = min(period_from(step, billed_through).end, contract.last_supply_day or date.max)
    if billed_through != end or end >= step.today:
        reason = f"{billed_through} は、終了した算定期間の最終日ではありません（この期間は {end} まで）。"
        raise step.refusal("not_eligible", reason, None)


def to_do_again(step: Step, journal: Sequence[JournalEntry], billed_through: date | None) -> list[Redrafted]:
    """Drop the acts in which the shadow book got ahead of the other system, so that they are really done.

    Today's reminders go too, or a payment of today would be placed before them, and so before the cut-over.
    """
    through, entries = billed_through or date.min, standing(journal)
    is_rated_here = step.contract.metering.billing != "external"
    last_bill_to_come = is_rated_here and through < (step.contract.last_supply_day or date.min)
    finals = {(e.number, e.item.date) for e in entries if isinstance(e.item, Finalised) and last_bill_to_come}
    dropped, invoices = [], set[str | None]()
    for number, _, act in entries:
        if isinstance(act, Invoiced):
            goes = act.period > through if act.period else (number + 1, act.date) in finals
            if goes or (act.corrects and act.corrects in invoices):
                dropped.append(number)
                invoices.add(act.number)
        elif (number, act.date) in finals or (isinstance(act, Reminded) and act.date == step.today):
            dropped.append(number)
    return [Redrafted(step.today, number) for number in dropped]


def cut_over(step: Step, act: CutOver) -> None:
    contract, before = step.contract, step.contract.account
    past = [*step.history().effects, *step.effects]
    if step.hindsight:
        # A replay forgets, so that nothing learned later can correct an invoice that no one was sent.
        step.effects[:] = [each for each in step.effects if _outlasts(each, step.number)]
        step.hindsight.paid.clear()
    else:
        step.effects += _taken_back(step, past)
    contract.cut_over = act.date
    _call_off_warnings(step)
    invoiced_until, was_final = _drop_billed_periods(step, act.billed_through or date.min)
    contract.account = Account(invoices=before.invoices, finalised=before.finalised or was_final)
    entries = in_force(past, Entry)
    for charge in before.waiting:
        if _is_still_to_invoice(charge, invoiced_until):
            charge.unshown = charge.unowed
            contract.account.waiting.append(charge)
            contract.account.balance += charge.unowed
            step.effects.append(replace(entries[charge.key], yen=charge.unowed))
    if before.deposit and not was_final:
        contract.account.deposit = before.deposit
        ledger.move_money(step, "deposit", before.deposit, None, "本稼働の時点でお預かりしている額")
    billed = f"{act.billed_through} までの料金と" if act.billed_through else ""
    step.note("cut_over", None, f"本稼働。{billed}これまでの入出金は旧システムの記録による")


def _is_still_to_invoice(charge: Charge, invoiced_until: date) -> bool:
    is_unseen = not charge.shown_on and charge.charged_on > invoiced_until
    return is_unseen and charge.unowed != 0 and charge.kind not in _FOR_PAYING_LATE


def _outlasts(effect: Effect, number: int) -> bool:
    """A fact that is entered after the cut-over has its notice, even if it is dated before."""
    if isinstance(effect, Notice):
        made_by = effect.key.partition("#")[2]
        return made_by.isdecimal() and int(made_by) > number
    if isinstance(effect, Task):
        return effect.code not in _TASKS_OF_THE_ACCOUNT
    return not isinstance(effect, Entry | Invoice | CreditNote | Withdrawal)


def _taken_back(step: Step, past: Sequence[Effect]) -> Iterator[Effect]:
    """Each on its own date, so that the months in the shadow add up to nothing in the accounts."""
    source = step.cite(None)
    for entry in in_force(past, Entry).values():
        yield replace(entry, yen=-entry.yen, reversal=True, text=_TAKEN_BACK, bill=None, allocations=())
    for invoice in in_force(past, Invoice).values():
        yield Withdrawal(invoice.key, invoice.date, source, _TAKEN_BACK, "invoice", tax_added(invoice))
    for note in in_force(past, CreditNote).values():
        yield Withdrawal(note.key, note.date, source, _TAKEN_BACK, "credit_note", tax_added(note))
    for key in in_force(past, Notice):
        yield Withdrawal(key, step.today, source, _TAKEN_BACK, "notice")
    for key, task in in_force(past, Task).items():
        if task.code in _TASKS_OF_THE_ACCOUNT:
            yield TaskDone(key, step.today, source, "")


def _call_off_warnings(step: Step) -> None:
    """None went out from here. The contract's document did from there, by today at the latest."""
    contract, running = step.contract, step.contract.termination
    if running and contract.state in SUPPLYING and (running.cause == "non_payment" or not running.last_day):
        termination.notice_withdrawn(step, NoticeWithdrawn(step.day))
        if running.cause != "non_payment":
            text = (
                "並行稼働中の解除予告は発送されていないため、取り下げました。必要なら改めて予告してください。"
            )
            step.task("check_customer", f"cut_over#{step.number}", None, text, urgent=True)
    if (inquiry := contract.mail.get("vacancy_inquiry")) and not inquiry.dispatched:
        del contract.mail["vacancy_inquiry"]
    if document := contract.mail.get("contract"):
        document.dispatched = document.dispatched or step.day


def _drop_billed_periods(step: Step, through: date) -> tuple[date, bool]:
    """The other system billed some that are held here. Returns until when its invoices took other charges
    along, and whether the last bill was among them.
    """
    meter = step.contract.metering
    billed = [each for each in meter.open if each.period.end <= through]
    if not billed:
        return date.min, False
    meter.open = [each for each in meter.open if each.period.end > through]
    meter.usage = {n: record for n, record in meter.usage.items() if metering.is_unbilled(meter, record)}
    meter.billed_through = max(through, meter.billed_through or date.min)
    was_final = any(each.final for each in billed)
    meter.last_billed |= was_final
    return date.max if was_final else max(each.bill_day for each in billed), was_final
