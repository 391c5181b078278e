"""Rating half-hours by time bands, beside NREL's PySAM, which is installed for this alone: `nrel-pysam`."""

from collections.abc import Iterator
from datetime import date
from importlib.util import find_spec
from random import Random

from msgspec.structs import replace

from benchmarks.month import BY_TIME_BANDS, half_hours
from benchmarks.timing import Result, in_turns, timed
from lifecycle import BackOffice
from lifecycle.basics.days import month_end
from lifecycle.billing.half_hours import HalfHours
from lifecycle.billing.model import Bill, BillRequest, Capacity, Metered, Period
from lifecycle.billing.rating import rate
from lifecycle.billing.worksheet import Worksheet
from lifecycle.scenarios.sample import set_up_sandbox
from lifecycle.terms.rulebook import Rulebook

HOMES = 20
MONTHS = [date(2025, month, 1) for month in range(1, 13)]  # PySAM rates a whole year at once
Year = list[list[list[float]]]  # by month, day and half-hour


def beside_pysam() -> Iterator[Result | str]:
    if not find_spec("PySAM"):
        yield "rating beside PySAM: not measured, since nrel-pysam is not installed"
        return
    with BackOffice("sqlite://") as office:
        set_up_sandbox(office, date(2026, 1, 10))
        with office.book.transaction(write=False) as transaction:
            rules = transaction.rules("eneos")
            yield _measure(rules)


def _measure(rules: Rulebook) -> Result:
    random = Random(1)
    years = [_year(random) for _ in range(HOMES)]
    requests = [[_request(*each) for each in zip(MONTHS, year, strict=True)] for year in years]
    loads = [[2 * kwh for month in year for day in month for kwh in day] for year in years]  # in kW
    model, slack = _pysam(requests[0][0], rules)

    def ours(request: BillRequest) -> Bill:
        record = request.usage[0]
        as_stored = HalfHours(record.packed.places, record.packed.width, record.packed.data)
        return rate(replace(request, usage=(replace(record, packed=as_stored),)), rules)

    def theirs(load: list[float]) -> tuple[float, ...]:
        model.Load.load = load
        model.execute(0)
        return model.Outputs.year1_monthly_ec_charge_without_system

    for request, yen in zip(requests[0], theirs(loads[0]), strict=True):
        energy = sum(line.amount for line in ours(request).lines if line.code == "energy")
        assert abs(float(energy) - yen) <= slack, (request.period, energy, yen)
    bills = HOMES * len(MONTHS)
    exact, floating = in_turns(
        lambda: timed(lambda: [ours(request) for year in requests for request in year]) / bills,
        lambda: timed(lambda: [theirs(load) for load in loads]) / bills,
    )
    detail = f"{exact * 1000:.2f} ms and {floating * 1000:.2f} ms a bill"
    return Result("rating's speed over PySAM's", floating / exact, detail)


def _year(random: Random) -> Year:
    mean = random.uniform(0.05, 0.45)
    return [
        [[round(kwh, 2) for kwh in half_hours(random, mean)] for _ in range(month_end(month).day)]
        for month in MONTHS
    ]


def _request(month: date, days: list[list[float]]) -> BillRequest:
    last = month_end(month)
    usage = Metered(month, last, half_hours=tuple(" ".join(map(str, day)) for day in days))
    period, size = Period(month, last, month, last, month), Capacity(amperes=BY_TIME_BANDS["amperes"])
    return BillRequest(period, BY_TIME_BANDS["plan"], BY_TIME_BANDS["area"], (usage,), size)


def _pysam(request: BillRequest, rules: Rulebook) -> tuple[object, float]:
    """With the plan's bands and prices, and the yen by which our rounding of kWh may set the two apart."""
    from PySAM import Utilityrate5

    sheet = Worksheet(request, rules, request.period.start, [])
    bands = sheet.timetable.slots_on(request.period.start)
    prices = [float(sheet.tariff.bands[band]) for band in bands]
    hours = [next(n for n, slots in enumerate(bands.values(), 1) if 2 * hour in slots) for hour in range(24)]
    model = Utilityrate5.new()
    model.assign(
        {
            "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
            "SystemOutput": {"gen": [0.0] * 365 * 48, "degradation": [0]},
            "ElectricityRates": {
                "ur_ec_sched_weekday": [hours] * 12,
                "ur_ec_sched_weekend": [hours] * 12,
                "ur_ec_tou_mat": [[band, 1, 1e38, 0, price, 0] for band, price in enumerate(prices, 1)],
            },
        }
    )
    return model, sum(prices) / 2
