"""Sending notices, and working out when they count as arrived."""

from collections.abc import Iterable
from datetime import date

from lifecycle.basics.days import DAY
from lifecycle.contract.core import campaigns
from lifecycle.contract.core.account import Due
from lifecycle.contract.core.customer import Channel
from lifecycle.contract.core.effects import (
    BILL_KINDS,
    TIMED_NOTICES,
    Details,
    Notice,
    NoticeKind,
    Sentence,
    Sum,
    Summary,
)
from lifecycle.contract.core.state import Mail, Tariff
from lifecycle.contract.core.step import Basis, Step


def send(
    step: Step,
    kind: NoticeKind,
    rule: Basis,
    details: Details,
    *,
    subject: object = None,
    by_post: bool = False,
) -> None:
    """Owe the customer a notice. It is about the entry being applied, unless a `subject` is given."""
    key = f"{kind}#{step.number}" if subject is None else f"{kind}:{subject}"
    channel: Channel = "post" if by_post else step.contract.contact
    if kind in TIMED_NOTICES:
        step.contract.mail[kind] = Mail(key, channel)
    step.effects.append(
        Notice(key, step.today, step.cite(rule), "", kind, channel, details, step.contract.holder)
    )


def tell_of_change(step: Step, rule: Basis, *sentences: Sentence) -> None:
    send(step, "details_change", rule, Details(summary=summary(step), sentences=sentences))


def summary(step: Step, tariff: Tariff | None = None) -> Summary:
    contract = step.contract
    application = contract.application
    tariff = tariff or contract.tariff
    return Summary(
        plan=tariff.plan,
        area=contract.area,
        reading_day=contract.reading_day,
        capacity=tariff.capacity,
        prices=tariff.prices,
        options=tuple(held.name for held in contract.options if held.end is None),
        campaigns=contract.campaigns
        if contract.supply_start
        else campaigns.earned(step, application.applied),
        settings=dict(contract.settings),
        applied=application.applied,
        route=application.route,
        wanted=application.wanted,
        formed=contract.formed,
        supply_start=contract.supply_start,
        term_end=contract.term.end if contract.term else None,
        minimum_term_end=contract.minimum_term_end,
        payment_method=contract.payment_method,
        can_cool_off=can_cool_off(step),
        channel=application.channel,
    )


def unpaid(dues: Iterable[Due]) -> tuple[Sum, ...]:
    """One sum for each invoice or agreed instalment, and each of its due dates."""
    groups: dict[tuple[str, date], list[Due]] = {}
    for each in dues:
        groups.setdefault((each.number, each.part.due), []).append(each)
    return tuple(
        Sum(_label(group), due, sum([each.part.unpaid for each in group]), group[0].invoice)
        for (_, due), group in groups.items()
    )


def _label(dues: list[Due]) -> str:
    """Such as 電気料金（2024年12月分） 請求番号 3. An instalment's name, 3/2, would read as a date."""
    number, _, part = dues[0].number.partition("/")
    if part:
        numbers = "・".join(dict.fromkeys(each.receivable.number for each in dues))
        return f"分割払い 第{part}回 請求番号 {numbers}"
    lines = sorted(dues[0].receivable.lines, key=lambda line: line.kind not in BILL_KINDS)
    if not (lines and lines[0].label):
        return f"請求番号 {number}"
    label, day = lines[0].label, lines[0].charged_on
    month = "" if "月分" in label else f"（{day.year}年{day.month}月請求分）"
    return f"{label}{month}{'ほか' if lines[1:] else ''} 請求番号 {number}"


def arrival(step: Step, mail: Mail, *, real_receipt: bool = False) -> date | None:
    """When a notice counts as arrived, or None while it has not gone out.

    Terms may deem a letter to arrive by some day. Where a statute counts from `real_receipt`,
    a recorded arrival wins even so.
    """
    if mail.dispatched is None:
        return mail.arrived
    if mail.channel == "email":
        return mail.arrived or mail.dispatched
    # A later change of the setting or the terms must not move a period that is already running.
    usual = mail.dispatched + int(step.rules.setting("postal_days", mail.dispatched) or 0) * DAY
    deeming = step.rules.pack.on(mail.dispatched).arrival
    if deeming is None or (real_receipt and mail.arrived):
        return mail.arrived or usual
    return min(mail.arrived or usual, mail.dispatched + step.rules.use(deeming).post_within_days * DAY)


def can_cool_off(step: Step) -> bool:
    application = step.contract.application
    return application.solicited and not application.corporate and not step.contract.adopted


def cooling_off_end(step: Step) -> date | None:
    """None where there is no such right, and until the contract notice goes: no document, no clock."""
    mail = step.contract.mail.get("contract")
    received = arrival(step, mail, real_receipt=True) if mail and can_cool_off(step) else None
    return received + (step.rules.pack.national.cooling_off.days - 1) * DAY if received else None
