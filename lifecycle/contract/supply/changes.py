"""Changes to a running contract's plan or size, asked for or brought on by something else."""

from datetime import date

from msgspec.structs import replace

from lifecycle.basics.days import DAY, month_start, period_end
from lifecycle.contract.core import mail
from lifecycle.contract.core.calendar import goes_by_readings, takes_effect
from lifecycle.contract.core.effects import Details, GridRequest
from lifecycle.contract.core.sizes import Prices, Sized
from lifecycle.contract.core.state import PendingChange, Tariff
from lifecycle.contract.core.step import Basis, Step, guarded
from lifecycle.contract.money import fees
from lifecycle.contract.money.demand import size_in_kw
from lifecycle.contract.supply import eligibility, tenure


def start_of_change(step: Step, asked: date) -> date:
    rule = step.terms.plan_change
    if rule.cutoff_day and asked.day > rule.cutoff_day:
        asked = month_start(asked, 1)
    return takes_effect(step, rule.starts, asked)


def tariff_asked(step: Step, size: Sized, name: str, prices: Prices | None = None) -> Tariff:
    present, plan = step.contract.tariff, step.terms.plans[name]
    capacity = eligibility.capacity_for(step, size, plan, present.capacity)
    return Tariff(
        name, capacity, prices.agreed() if prices else present.prices if plan.contract_prices else None
    )


def request(step: Step, tariff: Tariff, cause: str, agreed: date | None = None) -> None:
    """Schedule the change that the customer asked for today, and confirm it with what it will cost."""
    rule, start = step.terms.plan_change, agreed or start_of_change(step, step.day)
    change = PendingChange(start, tariff, on_agreed_day=agreed is not None)
    schedule(step, change, rule, f"{step.day} の{'協議' if agreed else 'お申込み'}")
    call_off_by = start - rule.call_off_days_before * DAY
    details = Details(
        summary=mail.summary(step, tariff),
        cause=cause,
        subject=step.terms.plans[tariff.plan].name,
        day=start,
        deadline=call_off_by if call_off_by >= step.entered else None,
        sums=fees.as_sums(step, fees.plan_change_costs(step, start, tariff.plan), start),
    )
    mail.send(step, "plan_change", rule, details)


def call_off(step: Step, rule: Basis) -> None:
    """Drop the pending change. The end of a service that the present plan needs still takes its course."""
    contract, change = step.contract, guarded(step.contract.pending)
    tell_the_grid(step, change, called_off=True)
    then = change.then if change.tariff.plan == contract.tariff.plan else None
    contract.pending = then and replace(then, tariff=Tariff(then.tariff.plan, contract.tariff.capacity))
    name = step.terms.plans[contract.tariff.plan].name
    mail.send(
        step, "plan_change", rule, Details(summary=mail.summary(step), cause="called_off", subject=name)
    )


def check_change(step: Step, tariff: Tariff, agreed: date | None = None) -> None:
    contract, rule = step.contract, step.terms.plan_change
    start = agreed or start_of_change(step, step.day)
    if contract.reading_day is None and goes_by_readings(rule.starts) and not agreed:
        raise step.refusal("wrong_state", "変更日を決めるため、先に検針日を登録してください。", rule)
    if pending := contract.pending:
        raise step.refusal("locked", f"{pending.start} からの変更を受付済みです。", rule, pending.start)
    if tariff == contract.tariff:
        raise step.refusal("not_eligible", "現在のご契約と同じ内容です。", rule)
    if (contract.last_supply_day or date.max) < start:
        raise step.refusal("too_late", f"変更日 {start} より前に供給が終了します。", rule)
    eligibility.check_tariff(step, tariff)
    if tariff.plan == contract.tariff.plan:
        return
    eligibility.check_open(step, step.terms.plans[tariff.plan])
    for held in contract.options:
        if (held.end or date.max) >= start:
            eligibility.check_option(step, held.name, tariff.plan)
    locks = (
        (contract.tariff.plan, contract.plan_start, "から"),
        (tariff.plan, contract.plans_left.get(tariff.plan), "へ"),
    )
    for name, since, direction in locks:
        plan = step.terms.plans[name]
        if (
            plan.lock
            and since
            and start <= (last_locked := period_end(since, step.rules.use(plan.lock).months))
        ):
            earliest = step.day
            while start_of_change(step, earliest) <= last_locked:
                earliest += DAY
            raise step.refusal(
                "locked",
                f"{plan.name}{direction}の変更は {last_locked} まで適用できません。",
                plan.lock,
                earliest,
            )


def schedule(step: Step, change: PendingChange, rule: Basis, text: str) -> None:
    step.contract.pending = change
    step.note("plan_start", rule, f"{text} = {change.start} から適用")
    tell_the_grid(step, change)


def tell_the_grid(step: Step, change: PendingChange, *, called_off: bool = False) -> None:
    size = str(change.tariff.capacity)
    if size and size != str(step.contract.tariff.capacity):
        source = step.cite(step.terms.plan_change)
        request = GridRequest(
            f"grid#{step.number}",
            step.today,
            source,
            size,
            "capacity",
            change.start,
            called_off,
            step.contract.supply_point,
        )
        step.effects.append(request)


def take_effect(step: Step, change: PendingChange) -> None:
    contract = step.contract
    old, new = contract.tariff, change.tariff
    is_overtaken = change.then is not None and change.then.start == change.start  # so it runs for no day
    if change.by_customer and not is_overtaken:
        fees.post(step, fees.plan_change_costs(step, change.start, new.plan))
    if size_in_kw(new.capacity) < size_in_kw(old.capacity):
        fees.watch_for_works(step, change.start - DAY)
    elif size_in_kw(new.capacity) > size_in_kw(old.capacity):
        contract.sized_on = change.start
    contract.pending, contract.tariff = change.then, new
    if is_new_plan(old, new):
        contract.plan_start = change.start
    if new.plan != old.plan:
        if step.terms.plans[old.plan].lock:
            contract.plans_left[old.plan] = change.start
        tenure.begin_terms(step, change.start, after_change=True)


def is_new_plan(old: Tariff, new: Tariff) -> bool:
    """A change of size alone is not."""
    return (old.plan, old.prices) != (new.plan, new.prices)
