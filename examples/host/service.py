"""A small host service that embeds the engine: its own tables and sign-in, the router and the scheduler.

HOST_STAFF_KEY=a-long-secret uvicorn --factory --no-access-log examples.host.service:from_environment
"""

import os
import secrets
from contextlib import asynccontextmanager
from typing import Annotated

from apscheduler.schedulers.background import BackgroundScheduler
from fastapi import Depends, FastAPI, HTTPException
from fastapi.security import APIKeyHeader
from pydantic import BaseModel, Field
from sqlalchemy import Engine, create_engine
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column

from lifecycle import BackOffice, FileTransport, LifecycleError, Transport, add_jobs
from lifecycle.web import api_router


class Base(DeclarativeBase):
    pass


class Member(Base):
    """The host's own record of a customer. Its number also names the contract."""

    __tablename__ = "members"
    id: Mapped[int] = mapped_column(primary_key=True)
    referred_by: Mapped[str | None]


class SignUp(BaseModel):
    name: str
    supply_point: str
    amperes: int
    reading_day: int
    referred_by: str | None = Field(default=None, max_length=100)


def create_service(engine: Engine, *, staff_keys: dict[str, str], transport: Transport) -> FastAPI:
    """`staff_keys` has each member of staff's key, by name."""
    Base.metadata.create_all(engine)
    office = BackOffice(engine)  # its tables sit beside the host's, under the prefix lifecycle_

    @asynccontextmanager
    async def lifespan(app: FastAPI):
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

    @app.post("/members", status_code=201)
    def sign_up(form: SignUp, by: Annotated[str, Depends(staff)]) -> dict[str, str]:
        """The member and the application are committed together, or neither is."""
        with Session(engine) as session, session.begin():
            member = Member(referred_by=form.referred_by)
            session.add(member)
            session.flush()
            joined = office.within(session)
            application = {
                "type": "apply",
                "date": joined.today(),
                "plan": "tokyo_v",
                "customer": {"name": form.name},
                **form.model_dump(include={"supply_point", "amperes", "reading_day"}),
            }
            try:
                done = joined.record(f"M-{member.id}", application, pack="eneos", by=by)
            except LifecycleError as error:
                raise HTTPException(422, str(error)) from None
            return {"contract": done.contract, "state": done.state}

    return app


def from_environment() -> FastAPI:
    engine = create_engine(os.environ.get("HOST_DB", "sqlite:///host.db"), hide_parameters=True)
    keys = {"staff": os.environ["HOST_STAFF_KEY"]}
    return create_service(engine, staff_keys=keys, transport=FileTransport("outbox"))
