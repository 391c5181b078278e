"""Notices against a replay. One that has not gone is replaced or dropped, and one that has is corrected."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from lifecycle.contract.core import mail
from lifecycle.contract.core.effects import (
    CHARGE_KINDS,
    Details,
    Effect,
    Entry,
    Invoice,
    Notice,
    Sentence,
    Sum,
    Withdrawal,
    in_force,
)
from lifecycle.contract.core.step import Step
from lifecycle.contract.reconciling.differences import differences

# Learning of a payment or another system's invoice adds these in the ordinary course. They correct nothing.
_ROUTINE = ("late_interest", "slip_fee", "external")
_OF_THE_CONTRACT = ("pre_contract", "contract", "supply_start")
_OF_A_REPLAY = re.compile(r"correction:[0-9]+")
# No replay makes these again: they tell of what a reconciliation did.
_NOT_DERIVED = re.compile(r"(correction|credit_note):[0-9]+|termination_withdrawn#.*")


class Voided(NamedTuple):
    number: int
    shaped_the_contract: bool  # it was the application, or led from there to supply


class Reconciled(NamedTuple):
    effects: list[Effect]
    retracted: list[Notice]  # they went out, and were untrue


def _says(notice: Notice) -> tuple[object, ...]:
    details = notice.details
    return notice.holder, notice.channel, replace(details, changes=()) if details.sentences else details


def withdrawal(step: Step, notice: Notice) -> Withdrawal:
    return Withdrawal(notice.key, step.today, step.cite(None), "記録の訂正により、発送前に取りやめ", "notice")


def derived(
    step: Step, past: Sequence[Effect], now: Sequence[Effect], unsent: Collection[str], voided: Voided | None
) -> Reconciled:
    """The notices that follow from the journal."""
    made = {key: each for key, each in in_force(past, Notice).items() if not _NOT_DERIVED.fullmatch(key)}
    wrong, right = differences(made, in_force(now, Notice), lambda a, b: _says(a) == _says(b))
    effects: list[Effect] = []
    retracted = []
    for key, notice in wrong.items():
        if key in unsent:
            effects.append(withdrawal(step, notice))
            if key in right and notice.kind not in _OF_THE_CONTRACT:  # it still speaks as of its own day
                right[key] = replace(right[key], date=notice.date)
        elif _was_misleading(notice, right.get(key), voided):
            retracted.append(notice)
            effects += (
                [] if key in right else [replace(withdrawal(step, notice), text="記録の訂正により撤回")]
            )
        else:
            right.pop(key, None)
    return Reconciled([*effects, *right.values()], retracted)


def _was_misleading(sent: Notice, true: Notice | None, voided: Voided | None) -> bool:
    if true and _says(sent)[-1] == _says(true)[-1]:
        return False
    if sent.kind == "credit_note":
        return True
    return voided is not None and (
        sent.key.endswith(f"#{voided.number}")
        or (voided.shaped_the_contract and sent.kind in _OF_THE_CONTRACT)
    )


def correction(
    step: Step,
    past: Sequence[Effect],
    unsent: Collection[str],
    retracted: Sequence[Notice],
    *,
    is_voiding: bool,
) -> None:
    """One notice tells of all that was corrected, and takes in any such notice that has not gone yet."""
    made = in_force(past, Notice)
    waiting = [made[key] for key in unsent if _OF_A_REPLAY.fullmatch(key)]
    gone = {each.key for each in step.effects if isinstance(each, Withdrawal) and each.of == "invoice"}
    redrafted = [each for each in in_force(past, Invoice).values() if each.key in gone]
    issued = [each for each in step.effects if isinstance(each, Invoice)]
    for each in redrafted:
        if (key := f"credit_note:{each.number}") in unsent:
            step.effects.append(withdrawal(step, made[key]))

    never_seen = {line.key for each in (*redrafted, *issued) if not each.corrects for line in each.lines}
    never_seen -= {line.key for each in issued if each.corrects for line in each.lines}
    charges = [e for e in step.effects if isinstance(e, Entry) and e.kind in CHARGE_KINDS]
    corrected = [each.key for each in issued if each.corrects]
    # A mistake that the customer never saw is none of their concern. A fact that came late is.
    is_news = not is_voiding and any(
        e.key not in never_seen and (e.reversal or (e.kind not in _ROUTINE and e.date < step.today))
        for e in charges
    )
    is_news = is_news or bool(corrected or retracted)

    sums = [each for notice in waiting for each in notice.details.sums]
    for entry in charges:
        opposite = Sum(entry.label + ("" if entry.reversal else "の取消し"), entry.date, -entry.yen)
        if opposite in sums:
            sums.remove(opposite)
        elif is_news and entry.key not in never_seen:
            sums.append(Sum(entry.label + ("の取消し" if entry.reversal else ""), entry.date, entry.yen))
    sentences = [each for notice in waiting for each in notice.details.sentences]
    sentences += [Sentence("notice_retracted", day=day) for day in sorted({each.date for each in retracted})]
    invoices = [key for notice in waiting for key in notice.details.invoices if key not in gone]
    details = Details(
        sums=tuple(sums),
        invoices=(*invoices, *corrected),
        sentences=tuple(dict.fromkeys(sentences)),
        balance=step.contract.account.balance,
    )
    if len(waiting) == 1 and _still_says(step, waiting[0], details):
        return
    step.effects += [withdrawal(step, each) for each in waiting]
    if details.sums or details.invoices or details.sentences:
        mail.send(step, "correction", None, details, subject=len(past))


def _still_says(step: Step, waiting: Notice, details: Details) -> bool:
    """It gives the balance as of its own day, which later entries leave true."""
    if all(each.date > waiting.date for each in step.effects if isinstance(each, Entry)):
        details = replace(details, balance=waiting.details.balance)
    return replace(waiting.details, changes=()) == details
