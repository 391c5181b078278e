"""The tutorial's files, made for the day on which it is followed. Everything in them is invented."""

from collections.abc import Mapping
from datetime import date, datetime, time
from pathlib import Path
from tempfile import TemporaryDirectory

from lifecycle.api.backoffice import BackOffice
from lifecycle.basics.days import DAY, month_start
from lifecycle.basics.grid import area_code
from lifecycle.basics.references import reference_of
from lifecycle.exchange.tables.safe_csv import encode, hyphenated
from lifecycle.office.clock import JAPAN, japanese_date, system_clock
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.sample import sample_data
from lifecycle.terms.market import FUEL_LAG_MONTHS

CONTRACT = "C-1"
ISSUER = """
# The tutorial's retailer, which does not exist.
[issuer]
name = "練習電力株式会社（架空）"
address = "〒000-0000 架空県見本市例町1-2-3"
retailer_registration = "A0000"
invoice_registration = "T0000000000000"
phone = "0120-000-000"
hours = "平日 9:00〜17:00"
payment_instructions = "見本銀行 本店 普通 0000000 レンシユウデンリヨク（カ"
"""
Rows = list[Mapping[str, object]]


def write_samples(folder: Path) -> None:
    """One contract whose period has just ended, with its usage, its market figures and its payment."""
    today, data = japanese_date(system_clock()), sample_data("tutorial")
    reading = today.replace(day=min(today.day, 28))  # a day that every month has
    start = month_start(reading, -1).replace(day=reading.day)
    point = hyphenated(f"{area_code(data['contract']['area'])}{1:020}")
    dates = {"date": start, "supply_start": start, "reading_day": reading.day}
    files: dict[str, Rows] = {
        "contracts": [{"contract": CONTRACT, **dates, "supply_point": point, **data["contract"]}],
        "usage": [{"contract": CONTRACT, "from": start, "to": reading - DAY, "kwh": data["kwh"]}],
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in files.items():
        _write(folder / f"{name}.csv", rows)
    (folder / "market.yaml").write_text(_market(reading, data), encoding="utf-8")
    payer = f"{reference_of(CONTRACT, '1')} {data['contract']['kana']}"
    payment = {"date": today, "yen": _invoiced(folder, today), "method": "transfer", "payer": payer}
    _write(folder / "payments.csv", [payment])


def _write(path: Path, rows: Rows) -> None:
    path.write_bytes(b"".join(encode([list(rows[0]), *(list(row.values()) for row in rows)])))


def _market(reading: date, data: Mapping[str, object]) -> str:
    """With the national figures too, since those of that month may not have been shipped."""
    return "\n".join([
        "# Every figure here is invented.",
        "fuel:  # three months' average prices, by their first month",
        f"  {month_start(reading, -FUEL_LAG_MONTHS):%Y-%m}: {data['fuel']}",
        "surcharge:  # yen a kWh, by fiscal year",
        f"  {month_start(reading, -4).year}: {data['surcharge']}",
        "subsidy_by_use:  # yen a kWh, by month of use",
        f"  {month_start(reading, -1):%Y-%m}: 0",
        "",
    ])  # fmt: skip


def _invoiced(folder: Path, today: date) -> int:
    """The payment must be of the invoice's own yen, so the tutorial is tried in a scratch book."""
    noon = datetime.combine(today, time(12), JAPAN)
    with (
        TemporaryDirectory() as scratch,
        BackOffice(f"sqlite:///{scratch}/trial.db", deployment=Deployment(), clock=lambda: noon) as office,
    ):
        for name in ("contracts.csv", "market.yaml", "usage.csv"):
            office.import_file(Path(name).stem, folder / name)
        office.run()
        return office.contract(CONTRACT).balance
