"""Templates to HTML. Everything is escaped, and nothing is ever marked safe."""

from datetime import date, datetime
from functools import cache
from typing import Any

from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from lifecycle.api.contracts import explanation_of, words
from lifecycle.api.running import JAPAN
from lifecycle.basics.messages import in_japanese
from lifecycle.basics.money import show_exact, show_yen
from lifecycle.web.console import labels
from lifecycle.web.console.remedies import REMEDIES


def render(template: str, *, status: int = 200, **values: Any) -> HTMLResponse:
    return HTMLResponse(_environment().get_template(f"{template}.html").render(values), status)


def _weekday(day: date) -> str:
    return f"{day}（{'月火水木金土日'[day.weekday()]}）"


def _from_today(day: date, today: date) -> str:
    days = (day - today).days
    return {0: "今日", 1: "明日", -1: "昨日"}.get(days) or (f"あと{days}日" if days > 0 else f"{-days}日前")


def _moment(at: datetime) -> str:
    return f"{at.astimezone(JAPAN):%Y-%m-%d %H:%M}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"words": words, "labels": labels, "remedies": REMEDIES}
    environment.filters |= {
        "yen": show_yen,
        "sen": show_exact,
        "grouped": "{:,}".format,
        "weekday": _weekday,
        "from_today": _from_today,
        "moment": _moment,
        "month": lambda day: f"{day.year}年{day.month}月",
        "month_path": "/months/{:%Y-%m}".format,
        "japanese": in_japanese,
        "explained": explanation_of,
    }
    return environment
