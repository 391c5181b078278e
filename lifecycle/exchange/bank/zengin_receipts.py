"""Zengin files of receipts (振込入金通知 and 入出金取引明細). A file must agree with its totals."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lifecycle.basics.messages import Message, said_by
from lifecycle.exchange.bank import zengin
from lifecycle.exchange.bank.statements import CANCELLED, WITHDRAWAL, Receipt
from lifecycle.exchange.bank.zengin import MAY_FOLLOW, Fields, Layout
from lifecycle.exchange.job import ImportJob
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.sources import Source

RECORD_LENGTH = 200
_TRANSFERS, _MOVEMENTS = "01", "03"
_CORRECTION = "19"
_PAYER = {"payer_code": "N10", "payer": "C48"}
_DATA = {
    _TRANSFERS: Layout("2", ref="C6", day="N6", value_day="N6", yen="N10", paper="N10", **_PAYER,
                       bank_and_branch="C30", cancelled="N1", edi="C20"),
    _MOVEMENTS: Layout("2", ref="C8", day="N6", value_day="N6", way="N1", kind="N2", yen="N12",
                       of_paper="C35", **_PAYER, bank_and_branch="C30", description="C20", edi="C20"),
}  # fmt: skip
_TRAILER = {
    _TRANSFERS: Layout("8", count="N6", yen="N12", cancelled_count="N6", cancelled_yen="N12"),
    _MOVEMENTS: Layout("8", count="N6", yen="N13", out_count="N6", out_yen="N13"),
}


class _Record(NamedTuple):
    line: int
    fields: Fields

    @property
    def is_out(self) -> bool:
        return self.fields.get("way") == "2"

    @property
    def cancels(self) -> bool:
        return self.fields.get("cancelled") == "1" or self.fields.get("kind") == _CORRECTION

    @property
    def identity(self) -> tuple[str, ...]:
        """What a cancellation shares with its receipt. Among movements, it has a reference of its own."""
        return "" if "way" in self.fields else self.fields["ref"], self.fields["yen"], self.fields["payer"]


def is_zengin(source: Source) -> bool:
    if source.form() != "text":
        return False
    with source.text() as text:
        return bool(re.match(r"\s*1(0[13]|91)[0-9 ]{11}", text.read(100)))


def receipts(job: ImportJob) -> Iterator[Receipt]:
    """A receipt that a later record cancels is left out with it."""
    left_out: set[int] = set()
    uncancelled: dict[tuple[str, ...], list[int]] = {}
    for record in _records(job.source):
        earlier = uncancelled.setdefault(record.identity, [])
        if not (record.cancels or record.is_out):
            earlier.append(record.line)
        elif record.cancels and earlier and record.fields.get("way") != "1":
            left_out.add(earlier.pop())
    for record in _records(job.source):
        if record.line in left_out:
            job.note(record.line, Message("cancelled_later"))
        elif record.cancels or record.is_out:
            job.note(record.line, CANCELLED if record.cancels else WITHDRAWAL)
        else:
            try:
                yield _receipt(*record)
            except ValueError as error:
                job.reject(record.line, job.source.fault(said_by(error), record.line, "date"))


def _receipt(line: int, fields: Fields) -> Receipt:
    day = fields["day"]  # in the Japanese era
    texts = {
        "payer": cells.code(fields["payer"] or fields.get("description", "")),
        "ref": fields["ref"],
        "edi": fields["edi"],
        "payer_code": fields["payer_code"].lstrip("0"),
    }
    values = {"date": cells.day(f"R{day[:2]}.{day[2:4]}.{day[4:]}"), "yen": int(fields["yen"] or 0)}
    values |= {name: text for name, text in texts.items() if text}
    return Receipt(line, values, values)


def _records(source: Source) -> Iterator[_Record]:
    """A record's line is its number, whether or not the file has line ends."""
    last, kind, line = "", "", 1
    totals: Counter[str] = Counter()
    for line, text in enumerate(zengin.records(source, RECORD_LENGTH), start=1):
        try:
            if text[0] not in MAY_FOLLOW[last]:
                raise ValueError(Message("zengin_bad_length", length=RECORD_LENGTH))
            last = text[0]
            if last == "1":
                kind, totals = _kind(text), Counter()
            elif last == "2":
                yield _counted(_Record(line, _DATA[kind].read(text)), totals)
            elif last == "8":
                _check_totals(_TRAILER[kind].read(text), totals)
        except ValueError as error:
            raise source.fault(said_by(error), line) from None
    if last != "9":
        raise source.fault(Message("zengin_cut_short"), line)


def _kind(header: str) -> str:
    if (kind := header[1:3]) not in _DATA:
        hint = Message("import_as_debits") if kind == zengin.DIRECT_DEBIT else ""
        raise ValueError(Message("not_receipts", kind=kind, hint=hint))
    return kind


def _counted(record: _Record, totals: Counter[str]) -> _Record:
    if record.fields.get("way", "1") not in ("1", "2"):
        raise ValueError(Message("bad_direction"))
    group = "out_" if record.is_out else "cancelled_" if record.fields.get("cancelled") == "1" else ""
    totals.update({f"{group}count": 1, f"{group}yen": int(record.fields["yen"] or 0)})
    return record


def _check_totals(trailer: Fields, totals: Counter[str]) -> None:
    """The layout leaves open whether the main totals include the cancelled records, so either will do."""
    for name, text in trailer.items():
        if (stated := int(text or 0)) not in (totals[name], totals[name] + totals[f"cancelled_{name}"]):
            raise ValueError(Message("trailer_disagrees", name=name, stated=stated, added=totals[name]))
