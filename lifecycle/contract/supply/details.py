"""Changes that concern the customer and not the plan: the holder, contact, payment and certification."""

from lifecycle.basics.days import DAY
from lifecycle.contract.core import facts, mail, words
from lifecycle.contract.core.calendar import april_reading_after, reading_after, takes_effect
from lifecycle.contract.core.state import LIVE, Reduction
from lifecycle.contract.core.step import Step
from lifecycle.contract.supply import eligibility, options


def change_holder(step: Step, fact: facts.ChangeHolder) -> None:
    contract, rule = step.contract, step.terms.holder_change
    step.expect((*LIVE, "terminated") if fact.how == "succession" else LIVE, rule)
    if fact.how == "transfer" and rule.transfer == "never":
        step.refuse(
            "not_eligible", "譲渡はできません。解約のうえ、新しいお客さまにお申込みいただきます。", rule
        )
    if fact.how == "transfer" and any(debt.due < step.day for debt in contract.account.debts):
        step.refuse("not_eligible", "支払期日を過ぎた料金がある間は譲渡できません。", rule)
    contract.contact = fact.contact  # the old holder's consent to email does not carry over
    mail.tell_of_change(
        step, rule, f"{'承継' if fact.how == 'succession' else '譲渡'}により、ご契約名義を変更しました。"
    )


def change_details(step: Step, fact: facts.ChangeDetails) -> None:
    contract = step.contract
    changes = []
    if fact.contact:
        contract.contact = fact.contact
        changes.append(f"お知らせのお届け方法を{words.CHANNELS[fact.contact]}に変更しました。")
    if fact.payment_method:
        contract.payment_method = fact.payment_method
        changes.append(f"お支払い方法を{words.PAYMENT_METHODS[fact.payment_method]}に変更しました。")
        for held in [held for held in contract.options if held.end is None]:
            if not eligibility.suits_payment_method(step.terms.options[held.name], fact.payment_method):
                options.stop(step, held)
    mail.tell_of_change(step, None, *changes or ["ご登録のお客さま情報を変更しました。"])


def reduce_surcharge(step: Step, fact: facts.ReduceSurcharge) -> None:
    rule = step.need(
        step.terms.surcharge_reduction, "この約款に賦課金の減免の定めはありません。", code="not_eligible"
    )
    step.expect(LIVE, rule)
    end = None
    if not fact.share:
        start = reading_after(step, step.day)
    elif rule.starts == "current_reading_period":
        start = takes_effect(step, rule.starts, step.day)
    else:
        start = april_reading_after(step, step.day)
        end = april_reading_after(step, start) - DAY
    step.contract.metering.reductions.append(Reduction(fact.share, start, end))
    action = "減免します" if fact.share else "減免しません"
    mail.tell_of_change(step, rule, f"{start} から{f' {end} まで' if end else ''}、再エネ賦課金を{action}。")
