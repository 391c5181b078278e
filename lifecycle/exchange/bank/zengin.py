"""Zengin (全銀) records of one-byte characters, and those of a direct debit file (口座振替)."""

import re
from collections.abc import Iterator, Mapping
from unicodedata import normalize

from lifecycle.basics.messages import Message
from lifecycle.exchange.tables.sources import Source

RECORD_LENGTH = 120
DIRECT_DEBIT = "91"
COLLECTED = "0"
FAILURES = {
    "1": "資金不足",
    "2": "預金取引なし",
    "3": "預金者の都合による振替停止",
    "4": "口座振替依頼書なし",
    "8": "委託者の都合による振替停止",
    "9": "その他の理由",
}
MAY_FOLLOW = {"": "1", "1": "28", "2": "28", "8": "19", "9": "1"}  # the marks of records, by that of the last
Fields = Mapping[str, str]
ACCOUNT_TYPES = {"ordinary": "1", "current": "2", "tax_reserve": "3", "other": "9"}


def records(source: Source, length: int) -> Iterator[str]:
    """Each at its full length, whether or not the file has line ends or keeps its trailing spaces."""
    if (form := source.form()) != "text":
        raise source.fault(Message("not_zengin", form=form))
    with source.text(newline=None) as text:
        while record := text.readline(length):
            if record.strip(" \n\x00\x1a"):
                yield record.rstrip("\n").ljust(length)
                source.tell(text)


def _cut(text: str, width: int) -> str:
    """A kana is left out rather than parted from its ﾞ or ﾟ, which would make it another sound."""
    return text[: width - 1] if text[width : width + 1] in ("ﾞ", "ﾟ") else text[:width]


class Layout:
    """Fields in order, as the banks write them: N is digits, and C is half-width text."""

    def __init__(self, mark: str, **fields: str) -> None:
        self.mark = mark
        self._fields = [(name, form[0] == "N", int(form[1:])) for name, form in fields.items()]

    def write(self, **values: object) -> bytes:
        """What is left out is zeros or spaces. A name too long for its field is cut."""
        record = self.mark
        for name, is_number, width in self._fields:
            text = str(values.get(name, ""))
            if is_number and len(text) > width:
                raise ValueError(f"{name} has more than {width} digits")
            record += text.zfill(width) if is_number else _cut(text, width).ljust(width)
        return record.ljust(RECORD_LENGTH).encode("cp932") + b"\r\n"

    def read(self, record: str) -> Fields:
        """Some banks pad a number with spaces, so that is read too. Blank stays blank."""
        fields, start = {}, 1
        for name, is_number, width in self._fields:
            text = record[start : start + width].strip()
            if is_number and text.strip("0123456789"):
                raise ValueError(Message("zengin_not_digits", name=name, text=text))
            fields[name] = text.zfill(width) if is_number and text else text
            start += width
        return fields


_BRANCH = {"bank": "N4", "bank_name": "C15", "branch": "N3", "branch_name": "C15"}
HEADER = Layout("1", kind="N2", encoding="N1", originator="N10", name="C40", day="N4", **_BRANCH,
                account_type="N1", account="N7")  # fmt: skip
DATA = Layout("2", **_BRANCH, filler="C4", account_type="N1", account="N7", holder="C30", yen="N10",
              new_code="N1", customer_number="N20", result="N1")  # fmt: skip
TRAILER = Layout(
    "8", count="N6", yen="N12", collected="N6", collected_yen="N12", failed="N6", failed_yen="N12"
)
END = Layout("9")

_HALF_WIDTH = {ord(normalize("NFKC", chr(code))): code for code in range(ord("｢"), ord("ﾟ") + 1)}
_HIRAGANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
# Banks take no small kana, ヲ or long vowel, and no marks but ( ) - and the full stop.
_PLAINER = str.maketrans(
    "ァィゥェォッャュョヮヵヶヰヱヲー‐−・。,、/「」", "アイウエオツヤユヨワカケイエオ---..     "
)


def kana(name: str) -> str | None:
    """A name in the characters that banks take, or None if it has others, such as kanji."""
    plain = normalize("NFKD", name).upper().translate(_HIRAGANA).translate(_PLAINER)
    written = " ".join(plain.translate(_HALF_WIDTH).split())
    return written if re.fullmatch(r"[0-9A-Zｱ-ﾟ(). -]+", written) else None
