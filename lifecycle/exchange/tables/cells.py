"""Reading one cell as people and spreadsheets write it. Each reader raises ValueError with the cause."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from unicodedata import normalize

from lifecycle.basics.days import FIRST_DAY, LAST_DAY
from lifecycle.basics.messages import Message

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-"))
_ERAS = {
    "令和": 2018,
    "令": 2018,
    "r": 2018,
    "平成": 1988,
    "平": 1988,
    "h": 1988,
}  # the year before the first
_YEAR = rf"(?:({'|'.join(_ERAS)})\.? ?([0-9]{{1,2}}|元)|([0-9]{{4}}))"
_MONTH = rf"{_YEAR} ?[-/.年] ?([0-9]{{1,2}})"
_DAY = re.compile(rf"{_MONTH} ?[-/.月] ?([0-9]{{1,2}})日?")
_ENGLISH_MONTHS = "january february march april may june july august september october november december"
_MONTH_NAMES = {
    name[:length]: number for number, name in enumerate(_ENGLISH_MONTHS.split(), 1) for length in (3, 4, 9)
}
_NAMED_MONTH = re.compile(r"([a-z]+)\.?[- /]([0-9]{2}|[0-9]{4})")  # Aug-24, as Excel rewrites 2024-08
_WEEKDAY_OR_TIME = re.compile(r"( ?\([月火水木金土日]\))?([ t][0-9]{1,2}:[0-9]{2}(:[0-9]{2})?(\+09:?00)?)?$")
_NUMBER = re.compile(r"[-+]?([1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+|(?=\.[0-9]))(\.[0-9]*)?(e[-+]?[0-9]{1,2})?")
_EXPONENT = re.compile(r"[0-9](\.[0-9]+)?e\+?[0-9]+", re.IGNORECASE)
_SPREADSHEET = Message("format_as_text")


def shown(cell: str) -> str:
    return repr(cell[:40])


def text(cell: str) -> str:
    """Marks that macOS stores apart are joined. Full normalisation would alter kanji in people's names."""
    joined = re.sub(".[\u0300-\u036f\u3099\u309a]+", lambda marked: normalize("NFC", marked[0]), cell)
    return re.sub("\r\n?", "\n", joined).replace("\u00a0", " ")


def code(cell: str) -> str:
    """An id, in half-width. The two ways in which people keep a spreadsheet off it are undone."""
    plain = normalize("NFKC", cell).translate(_DASHES).strip()
    return re.sub(r"""^="(.*)"$|^'(.*)$""", lambda guarded: guarded[1] or guarded[2] or "", plain)


def identifier(cell: str) -> str:
    written = code(cell)
    if "+" in written and _EXPONENT.fullmatch(written):
        raise ValueError(Message("digits_lost", cell=shown(cell), remedy=_SPREADSHEET))
    return written


def _ungrouped(cell: str) -> str:
    return re.sub("[- ーｰ]", "", identifier(cell).removeprefix("〒"))


def digits(width: int, *, also: int = 0) -> Callable[[str], str]:
    """For a code that a spreadsheet may have taken for a number, dropping its leading zeros."""

    def read(cell: str) -> str:
        written = _ungrouped(cell).removesuffix(".0")
        written = written.replace(",", "") if _NUMBER.fullmatch(written) else written
        if not re.fullmatch(f"[0-9]{{1,{width}}}|[0-9]{{{also or 1}}}", written):
            raise ValueError(Message("cell_not_digits", cell=shown(cell), width=width))
        return written.zfill(width)

    return read


def supply_point(cell: str) -> str:
    written = _ungrouped(cell)
    if re.fullmatch("[0-9]{22}", written):
        return written
    if re.fullmatch("[1-9][0-9]{20}", written):
        lost = Message("taken_for_a_number")
        raise ValueError(Message("point_lost_a_digit", cell=shown(cell), lost=lost, remedy=_SPREADSHEET))
    raise ValueError(Message("cell_not_a_point", cell=shown(cell)))


def postal_code(cell: str) -> str:
    written = _ungrouped(cell)
    if re.fullmatch("[1-9][0-9]{4,5}", code(cell)):  # a spreadsheet took it for a number
        written = written.zfill(7)
    if not re.fullmatch("[0-9]{7}", written):
        raise ValueError(Message("cell_not_a_postal_code", cell=shown(cell)))
    return f"{written[:3]}-{written[3:]}"


def phone(cell: str) -> str:
    """Every number in Japan starts with 0, which a spreadsheet drops if there are no hyphens."""
    written = identifier(cell).replace("ー", "-")
    return f"0{written}" if re.fullmatch("[1-9][0-9]{8}|[2-9]0[0-9]{8}", written) else written


def word(cell: str) -> str:
    """A name such as a plan's, in whatever case and width."""
    return re.sub("[- ]+", "_", code(cell).lower())


def words(cell: str) -> list[str]:
    return [word(each) for each in re.split(r"[\s,;/|、・]+", code(cell)) if each]


def choice(**meanings: str) -> Callable[[str], str]:
    """A word, or any of its Japanese names, which are given between spaces. The fact checks the rest."""
    known = {word(name): meaning for meaning, names in meanings.items() for name in names.split()}
    return lambda cell: known.get(word(cell), word(cell))


def flag(cell: str) -> bool:
    if word(cell) in ("true", "yes", "y", "1", "はい", "有", "あり", "○", "〇", "法人"):
        return True
    if word(cell) in ("false", "no", "n", "0", "いいえ", "無", "なし", "×", "個人"):
        return False
    raise ValueError(Message("cell_not_a_flag", cell=shown(cell)))


def day(cell: str) -> date:
    written = _WEEKDAY_OR_TIME.sub("", code(cell).lower(), count=1)
    parts = _DAY.fullmatch(re.sub("^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3", written))
    if parts:
        return _date(cell, parts, int(parts[5]))
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", written):
        raise ValueError(Message("cell_is_a_serial", cell=shown(cell)))
    raise ValueError(Message("cell_not_a_day", cell=shown(cell)))


def month(cell: str) -> str:
    """As YYYY-MM. A spreadsheet turns a month into its first day, so that is read too."""
    written = re.sub("^([0-9]{4})([0-9]{2})$", r"\1-\2", code(cell).lower())
    if re.fullmatch(r"[0-9]{4}\.1", written):
        raise ValueError(Message("month_may_be_october", cell=shown(cell), year=written[:4]))
    if (named := _NAMED_MONTH.fullmatch(written)) and named[1] in _MONTH_NAMES:
        year = named[2] if len(named[2]) == 4 else f"{19 if named[2] >= '90' else 20}{named[2]}"
        written = f"{year}-{_MONTH_NAMES[named[1]]}"
    if parts := re.fullmatch(f"{_MONTH}(?:月分?)?", written):
        return f"{_date(cell, parts, 1):%Y-%m}"
    if _DAY.match(written) and (first := day(cell)).day == 1:
        return f"{first:%Y-%m}"
    raise ValueError(Message("cell_not_a_month", cell=shown(cell)))


def _date(cell: str, parts: re.Match[str], number: int) -> date:
    era, of_era, year, in_year = parts.group(1, 2, 3, 4)
    try:
        found = date(_ERAS[era] + int(of_era.replace("元", "1")) if era else int(year), int(in_year), number)
    except ValueError:
        found = None
    if found is None or (era and found.year == _ERAS[era]):
        raise ValueError(Message("cell_not_in_calendar", cell=shown(cell)))
    if not FIRST_DAY <= found <= LAST_DAY:
        raise ValueError(
            Message("cell_outside_years", cell=shown(cell), first=FIRST_DAY.year, last=LAST_DAY.year)
        )
    return found


def _decimal(cell: str, unit: str) -> Decimal:
    written = re.sub("^[△▲] ?", "-", code(cell).lower())
    written = re.sub(r"^([¥\\]?) ?\(([^-+].*)\)", r"-\1\2", written)  # an accountant's (1.23)
    if unit == "円":  # CP932 has the yen sign where ASCII has the backslash
        written = re.sub(r"^(-?)[¥\\] ?", r"\1", written).removesuffix("/kwh")
    written = written.removesuffix(unit).strip()
    if len(written) > 30 or not _NUMBER.fullmatch(written):
        hint = Message("decimal_with_a_point") if re.fullmatch("[0-9. ]+,[0-9]+", written) else ""
        raise ValueError(Message("cell_not_a_number", cell=shown(cell), hint=hint))
    return Decimal(written.replace(",", ""))


def number(unit: str = "") -> Callable[[str], str]:
    """Exact, and as text with no needless zeros, so that 0.10 and 0.1 are one figure."""
    return lambda cell: f"{_decimal(cell, unit).normalize():f}"


def share(cell: str) -> str:
    """0.8, or 80%."""
    return f"{(_decimal(cell, '%') / (100 if '%' in code(cell) else 1)).normalize():f}"


def whole(unit: str = "") -> Callable[[str], int]:
    def read(cell: str) -> int:
        value = _decimal(cell, unit)
        places = -int(value.as_tuple().exponent)
        if places < 0 and value > 999:
            raise ValueError(Message("cell_may_be_rounded", cell=shown(cell)))
        if value != int(value) or (places == 3 and "e" not in cell.lower()):  # 12.000 may mean 12,000
            raise ValueError(Message("cell_not_whole", cell=shown(cell)))
        return int(value)

    return read


yen = whole("円")
