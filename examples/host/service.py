"""A small host service that embeds the engine: its own tables and sign-in, the router and the scheduler.

HOST_STAFF_KEY=a-long-secret uvicorn --factory --no-access-log examples.host.service:from_environment
"""

import os
import secrets
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated

from apscheduler.schedulers.background import BackgroundScheduler  # type: ignore[import-untyped, unused-ignore]
from fastapi import Depends, FastAPI, HTTPException
from fastapi.security import APIKeyHeader
from sqlalchemy import Engine, create_engine

from lifecycle import BackOffice, FileTransport, Transport, add_jobs
from lifecycle.web import api_router

from .members import Base
from .pages import customer_pages


def create_service(engine: Engine, *, staff_keys: dict[str, str], transport: Transport) -> FastAPI:
    """`staff_keys` has each member of staff's key, by name."""
    Base.metadata.create_all(engine)
    office = BackOffice(engine)  # its tables sit beside the host's, under the prefix lifecycle_

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        scheduler = BackgroundScheduler()
        add_jobs(scheduler, office, deliver=lambda: office.deliver(email=transport, post=transport))
        scheduler.start()
        yield
        scheduler.shutdown()

    def staff(key: Annotated[str, Depends(APIKeyHeader(name="X-Staff-Key"))]) -> str:
        for name, known in staff_keys.items():
            if secrets.compare_digest(key.encode(), known.encode()):
                return name
        raise HTTPException(401, "unknown key")

    app = FastAPI(title="A host service", lifespan=lifespan)
    app.include_router(api_router(office, reader=staff, writer=staff), prefix="/electricity")
    app.include_router(customer_pages(engine, office), include_in_schema=False)
    return app


def from_environment() -> FastAPI:
    engine = create_engine(os.environ.get("HOST_DB", "sqlite:///host.db"), hide_parameters=True)
    keys = {"staff": os.environ["HOST_STAFF_KEY"]}
    return create_service(engine, staff_keys=keys, transport=FileTransport("outbox"))
