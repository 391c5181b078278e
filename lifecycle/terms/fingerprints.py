"""Hashes of a pack's parts, by which a book notices that rules it has applied were edited."""

import json
from datetime import date
from decimal import Decimal
from hashlib import blake2b
from typing import Any, NamedTuple

from lifecycle.basics.days import FIRST_DAY, LAST_DAY
from lifecycle.terms.pack import Pack

# Mending these changes no amount and no date.
_WORDING = {
    "clause",
    "statute",
    "assumed",
    "title",
    "name",
    "requirement",
    "supply",
    "disclosure",
    "until",
    "draft",
}


class Fingerprint(NamedTuple):
    since: date  # the first day on which the part counts
    digest: str
    awaited: bool = False  # whatever needs it waits for it, so adding it changes nothing past


def fingerprints(pack: Pack) -> dict[str, Fingerprint]:
    national = pack.national
    parts = {
        # The first version also stands in for the years before it.
        f"version {version.effective}": Fingerprint(
            version.effective if index else FIRST_DAY, _digest(version)
        )
        for index, version in enumerate(pack.versions)
    }
    parts |= {
        f"tax from {rate.effective}": Fingerprint(rate.effective, _digest(rate)) for rate in national.tax
    }
    for each in (*national.subsidy_by_bill_month, *national.subsidy):
        subject = f"subsidy from {each.first}"
        subject += ", by use" if subject in parts else ""
        parts[subject] = Fingerprint(each.first, _digest(each))
    for rate in national.statutory_interest:
        parts[f"statutory interest from {rate.effective}"] = Fingerprint(rate.effective, _digest(rate))
    for year, per_kwh in national.surcharge.by_fiscal_year.items():
        since = date(min(max(year, FIRST_DAY.year), LAST_DAY.year), 4, 1)
        parts[f"surcharge for {year}"] = Fingerprint(since, _digest(per_kwh), awaited=True)
    for name in ("cooling_off", "switching", "closure"):
        parts[name] = Fingerprint(FIRST_DAY, _digest(getattr(national, name)))
    return parts


def _digest(part: Any) -> str:
    # Defaults are left out, so that a release which adds a key leaves the hash as it is.
    table = part if isinstance(part, Decimal) else part.model_dump(exclude_defaults=True, warnings=False)
    return blake2b(json.dumps(_substance(table), sort_keys=True).encode(), digest_size=12).hexdigest()


def _is_wording(key: object, value: Any) -> bool:
    """A pack may give a table of its own such a name, as in `[charges.supply]`."""
    return key in _WORDING and (key == "disclosure" or not isinstance(value, dict))


def _substance(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _substance(each) for key, each in value.items() if not _is_wording(key, each)}
    if isinstance(value, list | tuple):
        return [_substance(each) for each in value]
    return f"{value.normalize():f}" if isinstance(value, Decimal) else str(value)
