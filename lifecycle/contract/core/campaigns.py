"""Which campaigns a contract has earned. The terms on the day of its application decide."""

from datetime import date

from lifecycle.basics.days import month_end, months_between
from lifecycle.contract.core.step import Step
from lifecycle.terms.offers import Campaign


def earned(step: Step, supply_start: date) -> tuple[str, ...]:
    application = step.contract.application
    if not step.rules.setting("campaigns", application.applied):
        return ()

    def qualifies(campaign: Campaign) -> bool:
        deadline, absence = campaign.start_within_months, campaign.not_after_leaving_months
        if deadline is not None and supply_start > month_end(application.applied, deadline):
            return False
        if (
            absence
            and application.left_on
            and months_between(application.left_on, application.applied) < absence
        ):
            return False
        return campaign.covers(applied=application.applied, plan=application.plan)

    return tuple(name for name, campaign in _offered(step).items() if qualifies(campaign))


def waiver_of(step: Step, fee: str) -> Campaign | None:
    offered = _offered(step)
    return next((offered[name] for name in step.contract.campaigns if fee in offered[name].waives), None)


def _offered(step: Step) -> dict[str, Campaign]:
    return step.rules.pack.on(step.contract.application.applied).campaigns
