"""The routes behind a sign-up form and a customer's own page. They only read."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Response

from lifecycle import results
from lifecycle.api.backoffice import BackOffice
from lifecycle.basics.fields import Day
from lifecycle.basics.grid import Area
from lifecycle.web import schemas
from lifecycle.web.parameters import ContractId, Limit, Skip
from lifecycle.web.schemas import mirror, plain

PackName = Annotated[str, Path(pattern=r"^[\w-]{1,64}$")]
Reason = Literal["moving_with_us", "rebuild", "no_fault"]
_PDF = "application/pdf"


def add_plans(router: APIRouter, office: BackOffice, reader: Any) -> None:
    @router.get(
        "/packs/{pack}/plans", response_model=mirror(list[results.OfferedPlan]), dependencies=[reader]
    )
    def list_plans(pack: PackName, area: Area | None = None) -> Any:
        """The plans that can be applied for today, with their prices."""
        return plain(office.plans(pack, area=area))

    @router.post("/packs/{pack}/estimate", response_model=mirror(results.Estimate), dependencies=[reader])
    def estimate(pack: PackName, asked: schemas.ToEstimate) -> Any:
        """One bill, for someone who has no contract."""
        return plain(office.estimate(pack, asked.contract, asked.usage))


def add_own_page(router: APIRouter, office: BackOffice, reader: Any) -> None:
    def get(path: str, answer: Any) -> Any:
        return router.get(path, response_model=mirror(answer), dependencies=[reader])

    def get_customer(id: Annotated[str, Path(max_length=100)], after: Skip = 0, limit: Limit = 10) -> Any:
        """A customer, with `limit` of their contracts after skipping `after` of them."""
        found = office.customers.get(id, offset=after, limit=limit)
        contracts = [each.summary for each in found.contracts]
        return {
            "id": found.id,
            "customer": found.details,
            "count": found.contract_count,
            "contracts": plain(contracts),
        }

    def list_invoices(id: ContractId) -> Any:
        """The oldest first, each with what is still to pay."""
        return plain(office.invoices(id))

    def list_usage(id: ContractId) -> Any:
        """Each billed period, the oldest first."""
        return plain(office.usage(id))

    def list_half_hours(id: ContractId, first: Day, last: Day) -> Any:
        """The days that have half-hourly usage, for up to a year."""
        return plain(office.half_hours(id, first=first, last=last))

    def leaving_cost(id: ContractId, last_day: Day, reason: Reason | None = None) -> Any:
        """The fees if the customer gave notice today."""
        return plain(office.leaving_cost(id, last_day, reason=reason))

    def compare_plans(id: ContractId, periods: Annotated[int, Query(ge=1, le=120)] = 12) -> Any:
        """The last bills under each plan that is open to the customer."""
        return plain(office.compare(id, periods=periods))

    def events_taken(id: ContractId) -> Any:
        """The types of event that the contract takes today."""
        return office.events_taken(id)

    get("/customers/{id}", schemas.CustomerContracts)(get_customer)
    get("/contracts/{id}/invoices", list[results.InvoiceView])(list_invoices)
    get("/contracts/{id}/usage", list[results.MonthOfUse])(list_usage)
    get("/contracts/{id}/half-hours", list[results.DayOfUse])(list_half_hours)
    get("/contracts/{id}/leaving-cost", results.LeavingCost)(leaving_cost)
    get("/contracts/{id}/comparison", results.Comparison)(compare_plans)
    get("/contracts/{id}/events-taken", list[str])(events_taken)

    @router.get(
        "/invoices/{reference}/pdf",
        response_class=Response,
        responses={200: {"content": {_PDF: {}}}},
        dependencies=[reader],
    )
    def invoice_pdf(reference: Annotated[str, Path(max_length=100)]) -> Response:
        """The invoice as it went out, or as it would go if it still waits."""
        return Response(office.invoice_pdf(reference), media_type=_PDF)
