"""The grid operators' areas, and the supply point numbers that name them."""

from typing import Literal, get_args

# Okinawa's grid is joined to no other, so JEPX has no price for it.
SpotArea = Literal[
    "hokkaido", "tohoku", "tokyo", "chubu", "hokuriku", "kansai", "chugoku", "shikoku", "kyushu"
]
Area = Literal[SpotArea, "okinawa"]
SPOT_AREAS: tuple[SpotArea, ...] = get_args(SpotArea)
AREAS: tuple[Area, ...] = get_args(Area)
_NAMES = ("北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州", "沖縄")
AREA_NAMES: dict[str, str] = dict(zip(AREAS, _NAMES, strict=True))


def area_code(area: Area) -> str:
    """The two digits that start every supply point number in the area."""
    return f"{AREAS.index(area) + 1:02}"


def area_of(supply_point: str) -> Area | None:
    """None for digits that name no area."""
    index = int(supply_point[:2]) - 1
    return AREAS[index] if 0 <= index < len(AREAS) else None
