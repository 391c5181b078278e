"""One-off charges: what leaving costs, and the other fees of a pack."""

from datetime import date
from typing import NamedTuple

from lifecycle.basics.days import DAY, month_end, month_start, months_between, period_end
from lifecycle.basics.money import round_down, show_exact, show_yen
from lifecycle.contract.core import campaigns, words
from lifecycle.contract.core.account import Due
from lifecycle.contract.core.calendar import period_from
from lifecycle.contract.core.effects import ChargeKind, Sum
from lifecycle.contract.core.state import ContractTerm, HeldOption
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import ledger
from lifecycle.terms.offers import CancellationFee, Clawback, Commitment, EndCause, Fee
from lifecycle.terms.rule import FromSetting, Rule

_FEES_AND_INTEREST = {
    "admin_fee",
    "cancellation_fee",
    "document_fee",
    "dunning_fee",
    "slip_fee",
    "late_interest",
}


class Verdict(NamedTuple):
    """Whether one fee is owed, and the rule that says so."""

    fee: Fee
    owed: bool
    rule: Rule
    text: str


def charge_fee(
    step: Step, kind: ChargeKind, fee: Fee, text: str, *, subject: str | None = None, label: str | None = None
) -> int:
    """Post a fee of the pack, and return its yen. One with no price raises a task instead."""
    subject = subject or f"{kind}#{step.number}"
    key = f"{subject}@{step.day}"
    yen = price_of(step, fee)
    if yen is None:
        step.task(
            "missing_figure",
            key,
            fee,
            f"{label or words.ENTRY_KINDS[kind]}の金額が未設定のため計上できません。",
        )
    elif yen:
        # An add-on comes every month, so its day is part of what it is for.
        subject = key if kind == "add_on" else subject
        ledger.charge(step, kind, yen, fee, text, key=key, subject=subject, tax=fee.tax, label=label)
    return yen or 0


def price_of(step: Step, fee: Fee) -> int | None:
    yen = step.setting(fee.yen.setting) if isinstance(fee.yen, FromSetting) else fee.yen
    return None if yen is None else int(yen)


def admin_fee(step: Step, text: str) -> int:
    rule = step.terms.admin_fee
    if rule and (waiver := campaigns.waiver_of(step, "admin_fee")):
        step.note("admin_fee", waiver, f"{waiver.name}により免除")
        return 0
    return charge_fee(step, "admin_fee", rule, text, subject="admin_fee") if rule else 0


def dunning_fee(step: Step, late: list[Due]) -> int:
    """Charge for one reminder."""
    rule = step.terms.dunning_fee
    if rule is None:
        return 0
    kinds = {line.kind for each in late for line in each.receivable.lines}
    if not rule.on_fees_alone and kinds <= _FEES_AND_INTEREST:
        step.note("dunning_fee", rule, f"請求番号 {late[0].number} は手数料と利息だけのため対象外")
        return 0
    return charge_fee(step, "dunning_fee", rule, f"請求番号 {late[0].number} の督促")


def binds_through(step: Step, held: HeldOption) -> date:
    """The last day on which an option counts for anything."""
    commitment = step.terms.options[held.name].commitment
    if held.end and held.term_end and commitment and commitment.outlasts_option:
        return max(held.end, held.term_end)
    return held.end or date.max


def leaving_costs(step: Step, last_day: date, cause: EndCause) -> list[Verdict]:
    """The verdict on each fee that could apply if supply ended on `last_day`, past or future."""
    verdicts = []
    if fee := _plan_fee(step):
        exempt = None if cause in fee.owed_for else f"{words.END_CAUSES[cause]}による終了は対象外"
        verdicts.append(_judge_plan_fee(step, fee, last_day, exempt))
    for held in step.contract.options:
        commitment = step.terms.options[held.name].commitment
        if commitment and held.start and held.start <= last_day <= binds_through(step, held):
            verdicts.append(_judge_commitment(step, commitment, held.start, last_day, cause))
    return verdicts


def plan_change_costs(step: Step, start: date, new_plan: str) -> list[Verdict]:
    fee = _plan_fee(step)
    if fee is None or new_plan == step.contract.tariff.plan:
        return []
    counts = new_plan in fee.on_plan_change if isinstance(fee.on_plan_change, tuple) else fee.on_plan_change
    return [_judge_plan_fee(step, fee, start - DAY, None)] if counts else []


def _plan_fee(step: Step) -> CancellationFee | None:
    name = step.terms.plans[step.contract.tariff.plan].cancellation_fee
    return step.terms.cancellation_fees[name] if name else None


def _judge_plan_fee(step: Step, fee: CancellationFee, last_day: date, exempt: str | None) -> Verdict:
    contract = step.contract
    if exempt:
        return Verdict(fee, False, fee, exempt)
    if fee.within == "minimum_term" or contract.term is None:
        end = contract.minimum_term_end or date.min
        owed = last_day < end
        text = f"最終日 {last_day} は最低利用期間の末日 {end} {'より前' if owed else '以降'}"
    else:
        term = term_holding(step, contract.term, last_day)
        free = any(first <= last_day <= last for first, last in free_windows(fee, term))
        owed = not free
        text = f"最終日 {last_day} は契約期間（{term.end} まで）の{'無料となる期間内' if free else '途中'}"
    if owed and (waiver := campaigns.waiver_of(step, "cancellation_fee")):
        return Verdict(fee, False, waiver, f"{waiver.name}により免除")
    return Verdict(fee, owed, fee, text)


def term_holding(step: Step, term: ContractTerm, day: date) -> ContractTerm:
    """The term in which `day` will fall, if supply runs until then."""
    rule = step.terms.terms[step.terms.plans[step.contract.tariff.plan].term or ""]
    while term.end < day:
        term = ContractTerm(
            term.end + DAY, period_end(term.end + DAY, step.figure(rule.renews_for_months or 1)), term.start
        )
    return term


def free_windows(fee: CancellationFee, term: ContractTerm) -> list[tuple[date, date]]:
    """The spans, first and last day, in which a last day of supply owes nothing."""
    windows = [
        (month_start(start, number - 1), month_end(start, number - 1))
        for start in filter(None, (term.previous_start, term.start))
        for number in fee.free_months
    ]
    return [*windows, (term.end, term.end)] if fee.free_on_last_day else windows


def _judge_commitment(step: Step, rule: Commitment, start: date, last_day: date, cause: EndCause) -> Verdict:
    if cause not in rule.owed_for:
        return Verdict(rule, False, rule, f"{words.END_CAUSES[cause]}による終了は対象外")
    number = (
        months_between(period_from(step, start).month, period_from(step, last_day).month) % rule.periods + 1
    )
    free = number in rule.free_periods
    text = f"最終日 {last_day} は{rule.periods}期間中の第{number}期間{'で、無料' if free else ''}"
    return Verdict(rule, not free, rule, text)


def as_sums(step: Step, verdicts: list[Verdict], day: date) -> tuple[Sum, ...]:
    prices = [price_of(step, verdict.fee) for verdict in verdicts if verdict.owed]
    return tuple(Sum(words.ENTRY_KINDS["cancellation_fee"], day, yen) for yen in prices if yen)


def post(step: Step, verdicts: list[Verdict]) -> None:
    for index, verdict in enumerate(verdicts):
        if verdict.owed:
            subject = f"cancellation_fee/{index}/{step.contract.tariff.plan}"
            charge_fee(step, "cancellation_fee", verdict.fee, verdict.text, subject=subject)
        else:
            step.note("cancellation_fee", verdict.rule, verdict.text)


def clawbacks(step: Step, last_day: date) -> list[tuple[HeldOption, Clawback, int]]:
    """Each option whose discounts are repaid if supply ends on `last_day`, with the yen not yet posted."""
    found = []
    for held in step.contract.options:
        rule = step.terms.options[held.name].clawback
        if rule and held.start and last_day < period_end(held.start, rule.months):
            found.append((held, rule, round_down(held.discounted) - held.clawed_back))
    return found


def claw_back(step: Step, last_day: date, *, occasion: object) -> None:
    """Runs when supply ends and after each later bill, since the last bill may be discounted too."""
    if step.contract.cut_without_grounds:
        return
    for held, rule, yen in clawbacks(step, last_day):
        if yen:
            text = f"{rule.months}か月の満了前に終了: 割引の累計 {show_exact(held.discounted)}, 切り捨て"
            text += f" − 計上済み {show_yen(held.clawed_back)}" if held.clawed_back else ""
            subject = f"clawback/{held.name}/{occasion}"
            key = f"{subject}@{step.day}"
            ledger.charge(step, "discount_clawback", yen, rule, text, key=key, subject=subject, tax=rule.tax)
            held.clawed_back += yen
        if occasion == "end" and (held.discounted_elsewhere or step.contract.metering.billing == "external"):
            name = step.terms.options[held.name].name
            text = f"他システムで割り引いた{name}の額が分からないため、その分の返還額を計上していません。"
            step.task("missing_figure", f"clawback/{held.name}", rule, text)


def watch_for_works(step: Step, day: date) -> None:
    """Leaving or shrinking a new contract can bring a bill from the grid operator, which staff pass on."""
    rule, since = step.terms.works, step.contract.sized_on
    if rule and since and day < period_end(since, rule.within_months):
        text = f"{since} の設定から{rule.within_months}か月未満: 工事費の精算がありえます"
        step.note("works", rule, text)
