"""A pack: the successive versions of one retailer's terms."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

from pydantic import Field

from lifecycle.basics.errors import KeyPath
from lifecycle.basics.fields import Day, Name
from lifecycle.terms import offers, procedures
from lifecycle.terms.articles import Index
from lifecycle.terms.extras import Extra
from lifecycle.terms.invoice_fees import InvoiceFee
from lifecycle.terms.national import National
from lifecycle.terms.price_checks import price_problems
from lifecycle.terms.rule import Setting, Words, walk
from lifecycle.terms.tariffs import PriceList


class Version(PriceList):
    """The terms as they stand from one day, with all that earlier versions said and this one kept."""

    effective: Day
    until: Day | None = None
    draft: bool = False
    title: Words
    settings: dict[Name, Setting]

    service_area: procedures.ServiceArea
    capacities: dict[Name, offers.CapacityRule]
    plans: dict[Name, offers.Plan] = Field(min_length=1)
    terms: dict[Name, offers.Term] = Field(default_factory=dict)
    cancellation_fees: dict[Name, offers.CancellationFee] = Field(default_factory=dict)
    options: dict[Name, offers.Option] = Field(default_factory=dict)
    campaigns: dict[Name, offers.Campaign] = Field(default_factory=dict)

    formation: procedures.Formation
    switch_start: procedures.SwitchStart
    move_in: procedures.MoveIn
    arrival: procedures.Arrival | None = None
    payment_method_deadline: procedures.PaymentMethodDeadline | None = None
    plan_change: procedures.PlanChange
    holder_change: procedures.HolderChange
    cancellation: procedures.Cancellation
    revision: procedures.Revision
    termination: dict[offers.TerminationCause, procedures.Termination]
    suspension: procedures.Suspension
    disclosure: procedures.Disclosure

    invoicing: procedures.Invoicing
    agreed_usage: procedures.AgreedUsage | None = None
    due_date: procedures.DueDate
    standing_payment: procedures.StandingPayment | None = None
    allocation: procedures.Allocation | None = None
    declined_card: procedures.DeclinedCard | None = None
    adjustment_notice: procedures.AdjustmentNotice | None = None
    late_interest: procedures.LateInterest
    admin_fee: procedures.AdminFee | None = None
    dunning_fee: procedures.DunningFee | None = None
    slip_fee: offers.Fee | None = None
    documents: dict[Name, procedures.Document] = Field(default_factory=dict)
    invoice_fees: dict[Name, InvoiceFee] = Field(default_factory=dict)
    extras: dict[Name, Extra] = Field(default_factory=dict)
    evasion: procedures.Evasion | None = None
    works: procedures.WorksSettlement | None = None
    deposit: procedures.Deposit | None = None
    surcharge_reduction: procedures.SurchargeReduction | None = None

    def problems(self) -> Iterator[tuple[KeyPath, str]]:
        """What no single table can show: names that lead nowhere, and rules at odds."""
        for path, name, table in self._references():
            if name is not None and name not in getattr(self, table):
                yield path, f"there is no [{table}.{name}]"
        for name, plan in self.plans.items():
            fee = self.cancellation_fees.get(plan.cancellation_fee or "")
            if fee and getattr(plan, fee.within) is None:
                yield ("plans", name), f"its cancellation fee needs a `{fee.within}`"
            term = self.terms.get(plan.term or "")
            if term and term.renews_for_months is None:
                yield ("terms", plan.term or ""), "a contract term needs `renews_for_months`"
        for cause, rule in self.termination.items():
            if cause != "vacancy" and not (rule.notice_days or rule.notice_months):
                yield ("termination", cause), "only vacancy may end supply without a notice period"
        yield from price_problems(self)

    def withdrawals(self, earlier: "Version") -> Iterator[tuple[KeyPath, str]]:
        """What the version before this one had, and a running contract may still go by."""
        for table in ("plans", "options", "terms", "cancellation_fees"):
            remedy = "Set `closed = true` instead" if table in ("plans", "options") else "Keep it"
            for name in getattr(earlier, table):
                if name not in getattr(self, table):
                    yield (table, name), f"withdrawn, but running contracts may go by it. {remedy}"
        for name, option in self.options.items():
            if name in earlier.options and earlier.options[name].commitment and not option.commitment:
                cause = "withdrawn, but running contracts may go by it. Set its `yen` to 0 instead"
                yield ("options", name, "commitment"), cause

    def _references(self) -> Iterator[tuple[KeyPath, str | None, str]]:
        for path, node in walk(self):
            match node:
                case offers.Plan():
                    yield (*path, "capacity"), node.capacity, "capacities"
                    yield (*path, "priced_as"), node.priced_as, "plans"
                    yield (*path, "term"), node.term, "terms"
                    yield (*path, "minimum_term"), node.minimum_term, "terms"
                    yield (*path, "cancellation_fee"), node.cancellation_fee, "cancellation_fees"
                case offers.Link():
                    yield (*path, "becomes"), node.becomes, "plans"
                case offers.Fallback():
                    yield (*path, "plan"), node.plan, "plans"
                case offers.Cohort():
                    yield from (((*path, "plans"), plan, "plans") for plan in node.plans)
                case offers.CancellationFee(on_plan_change=tuple() as plans):
                    yield from (((*path, "on_plan_change"), plan, "plans") for plan in plans)


@dataclass(frozen=True)
class Pack:
    name: str
    folder: Path
    versions: tuple[Version, ...]
    national: National
    indexes: dict[date, Index] = field(default_factory=dict, compare=False)  # of the versions that state one

    def on(self, day: date) -> Version:
        """The version in force. The first one stands in for the years before it, for adopted contracts."""
        if day >= (latest := self.versions[-1]).effective:  # nearly always, and this is called a great deal
            return latest
        for version in reversed(self.versions):
            if version.effective <= day:
                return version
        return self.versions[0]

    def covers(self, day: date) -> bool:
        version = self.on(day)
        return version.effective <= day <= (version.until or date.max)
