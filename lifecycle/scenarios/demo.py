"""The demo: a few contracts through two years, by the real database, daily run and delivery."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from lifecycle.api.backoffice import BackOffice
from lifecycle.basics.days import DAY, days_in
from lifecycle.basics.errors import ConflictError
from lifecycle.basics.grid import area_code
from lifecycle.basics.money import show_yen
from lifecycle.contract.core import words
from lifecycle.contract.core.effects import Effect, Entry, GridRequest, Invoice, Note, Notice, Task
from lifecycle.contract.core.step import Refusal
from lifecycle.contract.reports.explaining import explain
from lifecycle.letters.transports import FileTransport
from lifecycle.scenarios.sample import fictitious_customer, sample_data, set_up_sandbox
from lifecycle.store import contracts
from lifecycle.store.contracts import Stored

BOOK, NOTICES, MARKER = "lifecycle.db", "notices", "lifecycle.toml"
_MARKER_TEXT = "# The demo book. Its customers, its issuer and its market figures are all invented samples.\n"
_PERCENT_BY_MONTH = (130, 125, 105, 90, 80, 85, 110, 130, 105, 80, 90, 115)


@dataclass
class Story:
    number: int
    written: dict[str, Any]
    refusals: list[tuple[date, str]] = field(default_factory=list)

    @property
    def id(self) -> str:
        return str(self.written["id"])

    def pays(self, due: date) -> bool:
        days = self.written.get("unpaid", [])
        return not any(first <= str(due) <= last for first, last in zip(days[::2], days[1::2], strict=True))


def run_demo(out: Path, *, database: str | None = None) -> Iterator[str]:
    """Play the stories into `out`, and yield the lines of their timeline."""
    data = sample_data("demo")
    first, last = date.fromisoformat(data["first_day"]), date.fromisoformat(data["last_day"])
    stories = [Story(number, written) for number, written in enumerate(data["contracts"], start=1)]
    _clear(out)
    yield f"Running {len(stories)} contracts from {first} to {last}."
    yield "Customers, issuer and market figures are invented samples. The packs are unofficial readings."
    files = FileTransport(out / NOTICES)
    with BackOffice(database or f"sqlite:///{out / BOOK}") as office:
        set_up_sandbox(office, first)
        day = first
        while day <= last:
            office.run(today=day)
            if _events_of_the_day(office, stories, day):
                office.run()
            office.deliver(email=files, post=files)
            day = _next_busy_day(office, stories, day)
        office.run(today=last)
        for story in stories:
            yield from _timeline(office, story)
        report, waiting = office.verify(), office.tasks()
    if report.faults:
        raise ConflictError("\n".join(report.faults))
    yield f"\nEvery journal replays to its ledger. Tasks waiting for an operator: {len(waiting)}."
    yield f"{len(list((out / NOTICES).iterdir()))} notices to open: {out / NOTICES}"
    yield f"Next: lifecycle explain {stories[0].id} {f'--db {database}' if database else f'--home {out}'}"


def _clear(out: Path) -> None:
    """Only what an earlier demo left is ever removed."""
    marker = out / MARKER
    if marker.is_file() and marker.read_bytes() == _MARKER_TEXT.encode():
        shutil.rmtree(out / NOTICES, ignore_errors=True)
        for file in (BOOK, f"{BOOK}-wal", f"{BOOK}-shm"):
            (out / file).unlink(missing_ok=True)
    elif taken := [name for name in (BOOK, NOTICES, MARKER) if (out / name).exists()]:
        raise ConflictError(f"{out / taken[0]} is not the demo's: choose another folder with --out")
    out.mkdir(parents=True, exist_ok=True)
    marker.write_bytes(_MARKER_TEXT.encode())


def _read_book(office: BackOffice) -> list[Stored]:
    with office.book.transaction(write=False) as transaction:
        return contracts.page(transaction.connection)


def _next_busy_day(office: BackOffice, stories: list[Story], today: date) -> date:
    days = [date.fromisoformat(event["date"]) for story in stories for event in story.written["events"]]
    for stored in _read_book(office):
        days += [stored.next_due or date.max, *(each.part.due for each in stored.contract.account.dues())]
    return min((day for day in days if day > today), default=date.max)


def _events_of_the_day(office: BackOffice, stories: list[Story], day: date) -> int:
    """Play the customers, the grid operator and the bank. Returns how many facts they brought."""
    book = {stored.id: stored.contract for stored in _read_book(office)}
    count = 0
    for story in stories:
        events = [_filled(story, event) for event in story.written["events"] if event["date"] == str(day)]
        if contract := book.get(story.id):
            dues, meter = contract.account.dues(), contract.metering
            overdue = sum(each.part.unpaid for each in dues if each.part.due < day)
            events = [event | {"yen": overdue} if event.get("yen") == "all" else event for event in events]
            for period in (each.period for each in meter.open if each.period.end + DAY == day):
                kwh = int(story.written["kwh"]) * _PERCENT_BY_MONTH[period.end.month - 1]
                kwh = kwh * days_in(period.start, period.end) // 3000
                events.append({"type": "usage", "from": period.start, "to": period.end, "kwh": kwh})
            for due in dues:
                if due.part.due == day and story.pays(day):
                    events.append({"type": "payment", "yen": due.part.unpaid, "invoice": due.number})
        for event in events:
            try:
                office.record(story.id, event | {"date": day}, pack=story.written["pack"], by="demo")
            except Refusal as why:
                story.refusals.append((day, f"{day}  却下: {event['type']}  {why}"))
        count += len(events)
    return count


def _filled(story: Story, event: dict[str, Any]) -> dict[str, Any]:
    if "area" not in event:
        return event
    point = f"{area_code(event['area'])}{story.number:020}"
    customer = fictitious_customer(story.written["name"], story.number)
    return event | {"supply_point": point, "customer": customer, "payment_method": "debit"}


def _timeline(office: BackOffice, story: Story) -> Iterator[str]:
    view = office.contract(story.id)
    yield f"\n■ {view.id}  {view.customer.name}  ({view.pack})\n  {story.written['story']}\n"
    rows = [(each.date, str(each)) for each in explain(_news(view.effects))]
    yield from (text for _, text in sorted(story.refusals + rows, key=lambda row: row[0]))
    monthly = [e for e in view.effects if isinstance(e, Entry) and e.kind in ("electricity", "add_on")]
    bills, total = len({e.key for e in monthly if e.bill}), show_yen(sum(e.yen for e in monthly))
    yield f"→ {words.STATES[view.state]}、毎月の料金 {bills}回 計 {total}、残高 {show_yen(view.balance)}"


def _news(effects: Sequence[Effect]) -> Iterator[Effect]:
    """Two years of ordinary bills and payments would bury the story. A corrected bill is shown in full."""
    corrected = set()
    for effect in effects:
        match effect:
            case Entry(reversal=True):
                corrected.add(effect.key)
            case Entry(kind="electricity" | "payment" | "add_on") if effect.key not in corrected:
                continue
            case Note(topic="admin_fee" | "last_supply_day" | "plan_start"):
                pass
            case Notice(kind="invoice") | Invoice(corrects=None) | Note() | Task() | GridRequest():
                continue
        yield effect
