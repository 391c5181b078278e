"""The customer cools off. Nothing is owed for what was supplied, and whatever was paid goes back."""

import datetime
from collections.abc import Sequence
from typing import Literal, Self

from pydantic import model_validator

from lifecycle.basics.fields import Day
from lifecycle.basics.messages import Message
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import Details, Effect, Entry, Sum, in_force
from lifecycle.contract.core.fact import BaseFact, Decided
from lifecycle.contract.core.state import ENDED, LIVE, Leaving
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.core.supply_machine import Guard, Transition
from lifecycle.contract.money import credit_notes, metering, payments
from lifecycle.contract.supply import joining

_HAS_THE_RIGHT = Guard(
    mail.can_cool_off,
    "対象は、個人のお客さまへの訪問販売と電話勧誘販売に限られます。",
    "not_eligible",
    only_at_entry=True,
)


class CoolOff(BaseFact):
    """`sent` is the postmark."""

    type: Literal["cool_off"] = "cool_off"
    sent: Day | None = None
    refund: Decided[int] = 0

    title = "クーリング・オフ"
    transitions = (Transition((*LIVE, *ENDED), "cooled_off", (_HAS_THE_RIGHT,)),)
    needs_replay = True

    @model_validator(mode="after")
    def _was_sent_before_it_came(self) -> Self:
        if self.sent and self.sent > self.date:
            raise ValueError(Message("sent_after_date"))
        return self

    def basis(self, step: Step) -> Basis:
        return step.rules.pack.national.cooling_off

    def state_text(self, step: Step) -> str:
        return "すべての料金を取り消し、お支払い済みの金額を返金"

    def decide(self, step: Step) -> Self:
        deadline = mail.cooling_off_end(step)
        if deadline and (self.sent or self.date) > deadline:
            raise step.refusal("too_late", f"クーリング・オフの期限は {deadline} でした。", self.basis(step))
        # Entered late, it must not pay back again what has been refunded since its date.
        refund = _paid_in(step.effects) - guarded(step.hindsight).refunds_to_come
        return self.model_copy(update={"refund": max(0, refund)})

    def apply(self, step: Step) -> None:
        contract, rule = step.contract, self.basis(step)
        # Power flows until we learn of it, which for a fact entered late is after its date.
        last_day = min(step.entered, contract.last_supply_day or datetime.date.max)
        flowed = contract.supply_start is not None and contract.supply_start <= last_day
        _take_back_every_charge(step, rule)
        if flowed:
            contract.leaving, contract.termination = Leaving(last_day, "cancelled"), None
            contract.options.clear()
        else:
            joining.clear_plans(step)
        contract.pending = None
        metering.abandon(step)
        payments.apply_deposit(step)
        payments.spend_credit(step)
        # A payment that is learned of later goes back too.
        yen = max(self.refund, contract.account.credit - guarded(step.hindsight).refunds_to_come)
        payments.pay_back(step, yen, "クーリング・オフ")
        if yen:
            text = f"クーリング・オフの返金は合計 {show_yen(yen)} です。未送金の分を送金してください。"
            step.task("pay_refund", f"{step.number}/{yen}", rule, text)
        refunds = (Sum(words.ENTRY_KINDS["refund"], step.day, yen),) if yen else ()
        mail.send(step, "cooling_off", rule, Details(day=last_day if flowed else None, sums=refunds))


def _paid_in(effects: Sequence[Effect]) -> int:
    signs = {"payment": -1, "refund": -1, "deposit": 1}
    return sum(signs.get(entry.kind, 0) * entry.yen for entry in in_force(effects, Entry).values())


def _take_back_every_charge(step: Step, rule: Basis) -> None:
    forgiveness = credit_notes.Forgiveness(step, "cooling_off", rule)
    for receivable in credit_notes.all_receivables(step):
        for line in receivable.lines:
            if line.yen and line.kind != "refund":
                forgiveness.of_line(receivable, line, line.yen)
    for charge in step.contract.account.waiting:
        forgiveness.of_charge(charge, charge.unowed)
    forgiveness.post("クーリング・オフ")
