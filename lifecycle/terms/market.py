"""Dated market figures."""

from collections.abc import Mapping
from datetime import date


class Market:
    def __init__(self, figures: Mapping[str, str] | None = None) -> None:
        self.figures = dict(figures or {})

    def reading_date(self, area: str, reading_day: int, month: date) -> date | None:
        return None
