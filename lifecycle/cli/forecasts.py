"""Printing what would be billed or corrected."""

from decimal import Decimal
from typing import TYPE_CHECKING

from lifecycle.cli.common import print_table, say, warn

if TYPE_CHECKING:
    from lifecycle.api.results import Forecast, PlanTotal


def print_forecast(forecast: "Forecast") -> None:
    say(
        f"to bill: {forecast.bills:,}, for {forecast.yen:,} yen;",
        f"to correct: {forecast.corrections:,}, by {forecast.corrected_yen:+,} yen",
    )
    if forecast.plans:
        headings = ["pack", "plan", "bills", "yen", "last month", "change", "corrections", "by yen"]
        print_table(headings, map(_row, forecast.plans))
    if forecast.held:
        say("to hold:", ", ".join(f"{count:,} {code}" for code, count in forecast.held.items()))
    for each in forecast.outliers:
        say(f"outlier, {each.outcome}: {each.contract} from {each.period}: {each.text}")
    if forecast.failed:
        warn(f"{forecast.failed:,} contracts cannot be worked, and would be parked")
    for cause in forecast.blocked:
        warn(cause)


def _row(plan: "PlanTotal") -> list[object]:
    before = plan.last_month_yen
    against = (
        [f"{before:,}", f"{Decimal(plan.compared_yen - before) / before:+.0%}"] if before > 0 else ["", ""]
    )
    if 0 < plan.compared < plan.bills:
        against[0] += f" (for {plan.compared:,})"
    corrected = [f"{plan.corrections:,}", f"{plan.corrected_yen:+,}"] if plan.corrections else ["", ""]
    return [plan.pack, plan.plan, f"{plan.bills:,}", f"{plan.yen:,}", *against, *corrected]
