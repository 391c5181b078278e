"""The console: server-rendered pages in Japanese, for the staff who answer the phone and run the month."""

from pathlib import Path

from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles

from lifecycle.api.backoffice import BackOffice
from lifecycle.web.access import Authenticator
from lifecycle.web.console import (
    contracts,
    customers,
    debits,
    entering,
    files,
    importing,
    letters,
    market,
    months,
    running,
    signing_in,
    suspense,
    today,
)
from lifecycle.web.console.context import Console, error_page

__all__ = ["error_page", "install"]


def install(app: FastAPI, *, office: BackOffice, authenticator: Authenticator) -> None:
    app.state.console = Console(office, authenticator)
    by_contract = (contracts, customers, entering)
    by_month = (months, importing, market, running, letters, debits, suspense, files)
    for module in (signing_in, today, *by_contract, *by_month):
        app.include_router(module.pages, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
