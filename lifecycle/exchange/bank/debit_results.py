"""The bank's answer to a debit request. None of it counts until the file agrees with its totals."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from lifecycle.basics.errors import ConflictError, InputError
from lifecycle.basics.messages import Message, said_by
from lifecycle.basics.money import show_yen
from lifecycle.contract.core.effects import Task
from lifecycle.contract.events.paying.debit_failed import DebitFailed
from lifecycle.contract.events.paying.payment import Payment
from lifecycle.exchange.bank import zengin
from lifecycle.exchange.bank.payments import add_to_suspense
from lifecycle.exchange.bank.zengin import MAY_FOLLOW, Fields
from lifecycle.exchange.job import ImportJob, Work, key_of
from lifecycle.exchange.tables.sources import Source
from lifecycle.office.banking import debits
from lifecycle.office.entering import directory
from lifecycle.office.entering.ahead import Outdated
from lifecycle.office.processes import collector_paused
from lifecycle.store import imports
from lifecycle.store.holding import NeedsTheLock
from lifecycle.store.imports import Item

_LAYOUTS = {layout.mark: layout for layout in (zengin.HEADER, zengin.DATA, zengin.TRAILER, zengin.END)}
_NAMES = {"1": "a header", "2": "a debit", "8": "a trailer", "9": "the end record"}


class Result(NamedTuple):
    line: int
    day: str  # MMDD: the file states no year
    customer_number: str
    yen: int
    code: str
    fields: Fields

    @property
    def identity(self) -> tuple[object, ...]:
        return "debit", self.day, self.customer_number, self.yen, self.code


def take(job: ImportJob) -> None:
    originator = job.transaction.deployment.originator
    code = originator.code if originator else None
    deque(read(job.source, originator=code), maxlen=0)
    for batch in job.batches(read(job.source, originator=code)):
        _take_batch(job, batch)


def read(source: Source, *, originator: str | None) -> Iterator[Result]:
    """A record's line is its number, whether or not the file has line ends."""
    last, day, line = "", "", 1
    totals: Counter[str] = Counter()
    for line, record in enumerate(zengin.records(source, zengin.RECORD_LENGTH), start=1):
        mark = record[0]
        if mark not in MAY_FOLLOW[last]:
            expected = " or ".join(_NAMES[each] for each in MAY_FOLLOW[last])
            raise source.fault(Message("zengin_out_of_order", expected=expected), line)
        try:
            fields = _LAYOUTS[mark].read(record)
            if mark == zengin.HEADER.mark:
                day, totals = _debit_day(fields, originator), Counter()
            elif mark == zengin.DATA.mark:
                yield _result(line, day, fields, totals)
            elif mark == zengin.TRAILER.mark:
                _check_totals(fields, totals)
        except ValueError as error:
            raise source.fault(said_by(error), line) from None
        last = mark
    if last != zengin.END.mark:
        raise source.fault(Message("zengin_cut_short"), line)


def _debit_day(header: Fields, originator: str | None) -> str:
    if header["kind"] != zengin.DIRECT_DEBIT:
        raise ValueError(Message("not_debits", kind=header["kind"], wanted=zengin.DIRECT_DEBIT))
    if originator not in (None, header["originator"]):
        raise ValueError(Message("other_originator", theirs=header["originator"], ours=originator))
    if _latest(header["day"], date(2000, 12, 31)) is None:
        raise ValueError(Message("bad_debit_day", day=header["day"]))
    return header["day"]


def _latest(month_and_day: str, today: date) -> date | None:
    for year in range(today.year, today.year - 9, -1):  # far enough for 29 February
        with suppress(ValueError):
            if (day := date(year, int(month_and_day[:2]), int(month_and_day[2:]))) <= today:
                return day
    return None


def _result(line: int, day: str, fields: Fields, totals: Counter[str]) -> Result:
    code, yen = fields["result"], int(fields["yen"] or 0)
    if not code:
        raise ValueError(Message("no_result_code"))
    outcome = "collected" if code == zengin.COLLECTED else "failed"
    for count, amount in (("count", "yen"), (outcome, f"{outcome}_yen")):
        totals[count] += 1
        totals[amount] += yen
    return Result(line, day, fields["customer_number"], yen, code, fields)


def _check_totals(trailer: Fields, totals: Counter[str]) -> None:
    stated = {name: int(text or 0) for name, text in trailer.items()}
    if stated["count"] and not (stated["collected"] or stated["failed"]):
        raise ValueError(Message("request_not_result"))
    for name, figure in stated.items():
        if figure != totals[name]:
            raise ValueError(Message("trailer_disagrees", name=name, stated=figure, added=totals[name]))


@collector_paused()
def _take_batch(job: ImportJob, results: Sequence[Result]) -> None:
    transaction = job.transaction
    owners = debits.contracts_numbered(transaction, [each.customer_number for each in results])
    if job.unrecorded(owners.values()):
        raise NeedsTheLock  # an earlier record of the file may have answered the same request
    requests = debits.requests_of(transaction, list(owners.values()))
    times = {each.line: job.times_seen(*each.identity) for each in results}
    keys = {each.line: key_of(*each.identity, times[each.line]) for each in results}
    taken = directory.taken(transaction, list(keys.values()))
    raised = debits.failures_told(transaction, list(keys.values()), list(owners.values()))
    answers: dict[int, debits.Answer] = {}
    batch = []
    for result in results:
        job.understood(_understood(result))
        id, key = owners.get(result.customer_number, ""), keys[result.line]
        try:
            # We ask once, so a second equal record is money that the bank took besides.
            request = (
                _request_for(result, requests[id], transaction.today) if times[result.line] == 1 else None
            )
        except (InputError, ConflictError) as error:
            job.reject(result.line, error)
            continue
        day = request.day if request else _latest(result.day, transaction.today)
        assert day is not None
        if request.result if request else (key in taken or key in raised or not result.yen):
            job.report.repeated += 1
        elif result.code != zengin.COLLECTED and request:
            failure = DebitFailed(
                date=day, yen=result.yen, reason=_reason(result), invoices=tuple(request.invoices)
            )
            batch.append(Work(result.line, id, {key_of("failed debit", id, day): failure}))
            answers[result.line] = debits.Answer(id, day, result.code, None)
        elif result.code != zengin.COLLECTED:
            job.once_recorded(_tell_of_failure, id, result, day, key)
        elif request:
            payment = debits.payment_for(request, requests[id])
            batch.append(Work(result.line, id, {key_of("debit", id, day): payment}))
            answers[result.line] = debits.Answer(id, day, result.code, _account(result.fields))
        elif id:
            job.note(result.line, Message("debit_not_ours", id=id))
            batch.append(Work(result.line, id, {key: Payment(date=day, yen=result.yen)}))
        else:
            payment, payer = Payment(date=day, yen=result.yen), result.fields["holder"].replace("\x00", "")
            job.once_recorded(add_to_suspense, payment, key, payer, result.customer_number)
        if request:
            request.result = result.code
    fresh = {e.line: answers[e.line] for e in batch if e.line in answers and not e.facts.keys() & taken}
    before = imports.before_answers(transaction.connection, [(e.contract, e.day) for e in fresh.values()])
    job.record(batch, taken=taken)
    job.once_recorded(_note_answers, fresh, before)


def _note_answers(job: ImportJob, answers: dict[int, debits.Answer], before: list[Item]) -> None:
    refused = job.rejected_lines
    recorded = [answer for line, answer in answers.items() if line not in refused]
    failed = sum(answer.result != zengin.COLLECTED for answer in recorded)
    job.report.new -= failed
    job.report.failed_debits += failed
    if not debits.record_results(job.transaction, recorded):
        raise Outdated
    items = [item for line, item in zip(answers, before, strict=True) if line not in refused]
    imports.add_items(job.transaction.connection, job.id, items)


def _understood(result: Result) -> dict[str, object]:
    day = f"{result.day[:2]}-{result.day[2:]}"
    return {"day": day, "customer_number": result.customer_number, "yen": result.yen, "result": result.code}


def _request_for(result: Result, requests: Sequence[debits.Request], today: date) -> debits.Request | None:
    """None for a debit that another system asked for."""
    that_day = [each for each in requests if f"{each.day.month:02}{each.day.day:02}" == result.day]
    request = next((each for each in that_day if sum(each.invoices.values()) == result.yen), None)
    if request is None and that_day and that_day[0].result is None:
        asked = sum(that_day[0].invoices.values())
        raise ConflictError(
            Message("debit_other_amount", asked=show_yen(asked), answered=show_yen(result.yen))
        )
    if request and request.day > today:
        raise InputError(Message("debit_ahead", day=request.day))
    if request and request.result not in (None, result.code):
        raise ConflictError(Message("debit_other_result", earlier=request.result, code=result.code))
    return request


def _reason(result: Result) -> str:
    return zengin.FAILURES.get(result.code, f"結果コード {result.code}")


def _tell_of_failure(job: ImportJob, contract: str, result: Result, day: date, key: str) -> None:
    """Of a debit that another system asked for."""
    next_step = (
        "請求は未払いです。" if contract else f"顧客番号 {result.customer_number} の契約がありません。"
    )
    text = f"{day} の口座振替 {show_yen(result.yen)} は振替不能でした（{_reason(result)}）。{next_step}"
    job.transaction.writer.open_task(contract, Task(key, day, "", text, "debit_failed"))
    job.report.failed_debits += 1


def _account(fields: Fields) -> str | None:
    type = next((name for name, code in zengin.ACCOUNT_TYPES.items() if code == fields["account_type"]), None)
    parts = (fields["bank"], fields["branch"], type or "", fields["account"])
    return debits.digest_of_parts(*parts) if all(parts) else None
