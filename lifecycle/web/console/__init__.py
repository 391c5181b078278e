"""The console: server-rendered pages in Japanese, for the staff who answer the phone and run the month."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import APIRouter, FastAPI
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


@asynccontextmanager
async def _leaving_no_files(app: FastAPI) -> AsyncIterator[None]:
    yield
    app.state.console.jobs.remove_files()


def install(app: FastAPI, *, office: BackOffice, authenticator: Authenticator) -> None:
    app.state.console = Console(office, authenticator)
    by_contract = (contracts, customers, entering)
    by_month = (months, importing, market, running, letters, debits, suspense, files)
    for module in (signing_in, today, *by_contract, *by_month):
        app.include_router(module.pages, include_in_schema=False)
    app.include_router(APIRouter(lifespan=_leaving_no_files))
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
