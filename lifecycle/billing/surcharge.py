"""The renewable surcharge, and its reduction for certified businesses."""

from decimal import Decimal

from lifecycle.basics.money import round_down, show_percent, show_yen
from lifecycle.billing import wording
from lifecycle.billing.exact import ZERO
from lifecycle.billing.worksheet import Charge, Worksheet
from lifecycle.terms.market import SURCHARGE_FIRST_MONTH

LABEL = "再生可能エネルギー発電促進賦課金"


def surcharge_charges(sheet: Worksheet) -> list[Charge]:
    month, basis = sheet.period.month, sheet.version.surcharge
    year = month.year - (month.month < SURCHARGE_FIRST_MONTH)
    unit, source, working = sheet.remember(("surcharge", year), lambda: _unit(sheet, year))
    kwh = max(sheet.kwh, sheet.block_kwh) if basis and basis.whole_block else sheet.kwh
    yen = round_down(unit * kwh)
    whose = "最低料金分の" if kwh > sheet.kwh else ""
    charges = [Charge("surcharge", LABEL, Decimal(yen), source, f"{whose}{kwh:,}kWh × {working}")]
    if share := sheet.request.surcharge_reduction:
        source = sheet.cite(sheet.version.surcharge_reduction or sheet.rules.pack.national.surcharge)
        working = f"{show_yen(yen)} × {show_percent(share)}、円未満切り捨て"
        reduction = Decimal(-round_down(yen * share))
        charges.append(Charge("surcharge_reduction", f"{LABEL}の減免", reduction, source, working))
    return charges


def _unit(sheet: Worksheet, year: int) -> tuple[Decimal, str, str]:
    national = sheet.rules.pack.national.surcharge
    entered = sheet.rules.market.numbers(f"surcharge/{year}")
    unit = entered[0] if entered else national.by_fiscal_year.get(year)
    if unit is None:
        sheet.lacking.append(f"{year}年度の{LABEL}単価 surcharge/{year}")
        unit = ZERO
    source = sheet.cite(national, sheet.version.surcharge)
    return unit, source, f"{wording.price(unit)}（{year}年度）、円未満切り捨て"
