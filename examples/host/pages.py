"""A sign-up form and a customer's own page, made from the public API alone."""

import secrets
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Cookie, Depends, Form, HTTPException, Query, Request, Response
from fastapi.responses import RedirectResponse
from fastapi.templating import Jinja2Templates
from pydantic import BaseModel, ValidationError
from sqlalchemy import Engine, select
from sqlalchemy.orm import Session

from lifecycle import BackOffice, LifecycleError
from lifecycle.events import Apply, Customer
from lifecycle.results import Estimate, LeavingCost, OfferedPlan

from .members import Member, hash_of

PACK, AREA = "eneos", "tokyo"
templates = Jinja2Templates(Path(__file__).with_name("templates"))
templates.env.filters["yen"] = lambda yen: f"{yen:,}円"


class SignUp(BaseModel):
    plan: str
    amperes: int
    name: str
    address: str
    supply_point: str
    reading_day: int


def priced_plans(office: BackOffice, amperes: int, kwh: Decimal) -> list[tuple[OfferedPlan, Estimate]]:
    """The cheapest first. A plan that needs usage by time of day cannot be priced from a month's total."""
    found = [
        (plan, office.estimate(PACK, {"plan": plan.plan, "amperes": amperes}, {"kwh": kwh}))
        for plan in office.plans(PACK, area=AREA)
        if amperes in plan.sizes.amperes and not any(e.band for table in plan.prices for e in table.energy)
    ]
    return sorted(found, key=lambda each: each[1].yen)


def apply(office: BackOffice, session: Session, form: SignUp, token: str) -> None:
    """The member and the application are committed together, or neither is."""
    member = Member(token_hash=hash_of(token))
    session.add(member)
    session.flush()
    joined = office.within(session)
    application = Apply(
        date=joined.today(),
        plan=form.plan,
        amperes=form.amperes,
        supply_point=form.supply_point,
        reading_day=form.reading_day,
        customer=Customer(name=form.name, address=form.address),
        customer_id=member.customer_id,
    )
    joined.record(f"{member.customer_id}-1", application, pack=PACK, by="web")


def customer_pages(engine: Engine, office: BackOffice) -> APIRouter:
    router = APIRouter()

    def own_contracts(member: Annotated[str, Cookie()] = "") -> list[str]:
        """The office does not know who is asking, so every page starts from these."""
        with Session(engine) as session:
            found = session.scalar(select(Member).where(Member.token_hash == hash_of(member)))
        if found is None:
            raise HTTPException(303, headers={"Location": "/"})
        return [each.summary.id for each in office.customers.get(found.customer_id).contracts]

    def form_page(request: Request, amperes: int, kwh: int, status: int = 200, **values: object) -> Response:
        values |= {"amperes": amperes, "kwh": kwh, "plans": priced_plans(office, amperes, Decimal(kwh))}
        return templates.TemplateResponse(request, "sign_up.html", values, status)

    @router.get("/")
    def choose(
        request: Request, amperes: int = 30, kwh: Annotated[int, Query(ge=0, le=9999)] = 300
    ) -> Response:
        return form_page(request, amperes, kwh, form={})

    @router.post("/")
    def sign_up(
        request: Request, form: Annotated[SignUp, Form()], kwh: Annotated[int, Query(ge=0, le=9999)] = 300
    ) -> Response:
        token = secrets.token_urlsafe()
        try:
            with Session(engine) as session, session.begin():
                apply(office, session, form, token)
        except LifecycleError as error:
            return form_page(request, form.amperes, kwh, 422, form=form, error=error.japanese)
        except ValidationError:
            return form_page(request, form.amperes, kwh, 422, form=form, error="入力内容をご確認ください。")
        response = RedirectResponse("/me", 303)
        response.set_cookie("member", token, httponly=True, samesite="strict")
        return response

    def cost_of_leaving(contract: str, last_day: date) -> LeavingCost | str:
        try:
            return office.leaving_cost(contract, last_day)
        except LifecycleError as error:
            return error.japanese

    @router.get("/me")
    def own_page(
        request: Request, ids: Annotated[list[str], Depends(own_contracts)], last_day: date | None = None
    ) -> Response:
        contracts = [
            {
                "view": office.contract(id),
                "invoices": office.invoices(id),
                "usage": office.usage(id),
                "comparison": office.compare(id),
                "can_leave": "cancel" in office.events_taken(id),
                "leaving": cost_of_leaving(id, last_day) if last_day else None,
            }
            for id in ids
        ]
        return templates.TemplateResponse(
            request, "own_page.html", {"contracts": contracts, "last_day": last_day}
        )

    @router.get("/me/invoices/{reference}")
    def invoice(reference: str, ids: Annotated[list[str], Depends(own_contracts)]) -> Response:
        if not any(each.reference == reference for id in ids for each in office.invoices(id)):
            raise HTTPException(404)
        return Response(office.invoice_pdf(reference), media_type="application/pdf")

    return router
