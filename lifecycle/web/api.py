"""The routes that a host mounts. They are a public promise, so they are few."""

from collections.abc import Callable, Sequence
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Body, Depends, Header, Path, Query

from lifecycle.api.backoffice import MAX_KEY_LENGTH, BackOffice
from lifecycle.api.contracts import State
from lifecycle.api.results import Health, RunReport
from lifecycle.basics.errors import InputError
from lifecycle.basics.messages import Message
from lifecycle.web import customer_routes, file_routes, schemas
from lifecycle.web.parameters import ID, LARGEST, NAME, After, ContractId, Limit, name_of
from lifecycle.web.problems import MEDIA_TYPE, ProblemDetails, ProblemRoute
from lifecycle.web.schemas import plain

T = TypeVar("T")
Event = Annotated[schemas.Event, Body()]
Pack = Annotated[str | None, Query(max_length=64, description="The pack, for `apply` and `adopt`")]
Key = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=MAX_KEY_LENGTH,
        description="The same event under the same key is recorded once",
    ),
]
_PROBLEM = {"content": {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/ProblemDetails"}}}}
_PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"description": "Refused, not found or invalid. Nothing was stored", **_PROBLEM},
    # FastAPI publishes a model only as application/json, and this is what the reference above leads to.
    "default": {"description": "Any other error", "model": ProblemDetails, **_PROBLEM},
}


def api_router(office: BackOffice, *, reader: Callable[..., Any], writer: Callable[..., Any]) -> APIRouter:
    """The API of one book, to mount with `app.include_router(router, prefix=...)`.

    `reader` and `writer` are FastAPI dependencies of the host's, which raise to keep someone out.
    `writer` returns the name under which facts are entered.
    """
    router = APIRouter(
        route_class=ProblemRoute,
        responses=_PROBLEMS,
        tags=["lifecycle"],
        generate_unique_id_function=lambda route: f"lifecycle_{route.name}",
    )
    _add_contracts(router, office, Depends(reader))
    _add_events(router, office, Depends(reader), Depends(writer))
    _add_book(router, office, Depends(reader), Depends(writer))
    customer_routes.add_plans(router, office, Depends(reader))
    customer_routes.add_own_page(router, office, Depends(reader))
    file_routes.add_imports(router, office, Depends(reader), Depends(writer))
    file_routes.add_exports(router, office, Depends(reader), Depends(writer))
    return router


def _page(found: Sequence[T], limit: int, cursor: Callable[[T], object]) -> dict[str, Any]:
    """`found` has one more than the page holds, if there is more."""
    return {"items": plain(found[:limit]), "next": cursor(found[limit - 1]) if len(found) > limit else None}


def _an_object(event: object) -> dict[str, Any]:
    if not isinstance(event, dict):
        raise InputError(Message("event_not_an_object"))
    return event


def _add_contracts(router: APIRouter, office: BackOffice, reader: Any) -> None:
    @router.get("/contracts", response_model=schemas.ContractPage, dependencies=[reader])
    def list_contracts(
        state: State | None = None,
        after: Annotated[str | None, Query(pattern=ID)] = None,
        limit: Limit = 100,
    ) -> Any:
        """In order of id."""
        found = office.search(state=state, after=after or "", limit=limit + 1)
        return _page(found, limit, lambda last: last.id)

    @router.post("/search", response_model=schemas.ContractPage, dependencies=[reader])
    def search(asked: schemas.Search) -> Any:
        """Find contracts. It is a POST so that no customer's name reaches an access log."""
        found = office.search(asked.words, state=asked.state, after=asked.after, limit=asked.limit + 1)
        return _page(found, asked.limit, lambda last: last.id)

    @router.get("/contracts/{id}", response_model=schemas.Contract, dependencies=[reader])
    def get_contract(id: ContractId) -> Any:
        view = office.contract(id)
        return {name: getattr(view, name) for name in schemas.Contract.model_fields}

    @router.get("/contracts/{id}/explanations", response_model=schemas.ExplanationPage, dependencies=[reader])
    def explain(
        id: ContractId,
        topic: Annotated[str | None, Query(pattern=NAME, description="A kind of entry, or a date")] = None,
        after: After = 0,
        limit: Limit = 100,
    ) -> Any:
        """The clause and the arithmetic behind each amount and date."""
        return _page(office.explain(id, topic)[after:], limit, lambda last: after + limit)


def _add_events(router: APIRouter, office: BackOffice, reader: Any, writer: Any) -> None:
    @router.get("/contracts/{id}/events", response_model=schemas.EventPage, dependencies=[reader])
    def list_events(id: ContractId, after: After = 0, limit: Limit = 100) -> Any:
        """What was recorded, when and by whom."""
        found = [fact for fact in office.records.events(id) if fact.number > after]
        return _page(found, limit, lambda last: last.number)

    @router.post("/contracts/{id}/events", response_model=schemas.Recorded, status_code=201)
    def record(
        id: ContractId, event: Event, by: Annotated[Any, writer], pack: Pack = None, key: Key = None
    ) -> Any:
        """Record a fact. `apply` and `adopt` open a contract under this id."""
        return plain(office.record(id, _an_object(event), key=key, pack=pack, by=name_of(by)))

    @router.post("/contracts/{id}/quote", response_model=schemas.Recorded, dependencies=[reader])
    def quote(id: ContractId, event: Event, pack: Pack = None) -> Any:
        """What recording would do now. Nothing is stored."""
        return plain(office.quote(id, _an_object(event), pack=pack))

    @router.delete("/contracts/{id}/customer", status_code=204, dependencies=[writer])
    def erase(id: ContractId) -> None:
        """Erase a finished contract's personal data, for good. Its ledger stays."""
        office.erase(id)


def _add_book(router: APIRouter, office: BackOffice, reader: Any, writer: Any) -> None:
    @router.get("/effects", response_model=schemas.Feed, dependencies=[reader])
    def feed(after: After = 0, limit: Limit = 100) -> Any:
        """Every effect in the book, once each, in order."""
        items = office.feed(after=after, limit=limit)
        return {"items": [plain(i._asdict()) for i in items], "next": items[-1].cursor if items else after}

    @router.get("/tasks", response_model=schemas.TaskPage, dependencies=[reader])
    def list_tasks(
        contract: Annotated[str | None, Query(pattern=ID)] = None,
        code: Annotated[str | None, Query(pattern=NAME)] = None,
        after: After = 0,
        limit: Limit = 100,
    ) -> Any:
        """What waits for an operator, the urgent first."""
        found = office.agenda.tasks(contract=contract, code=code, after=after, limit=limit + 1)
        return _page([each.task for each in found], limit, lambda last: last.id)

    @router.post("/tasks/{id}/close", status_code=204)
    def close_task(id: Annotated[int, Path(ge=1, le=LARGEST)], by: Annotated[Any, writer]) -> None:
        office.close_task(id, by=name_of(by))

    @router.post("/run", dependencies=[writer])
    def run(asked: schemas.Run | None = None) -> RunReport:
        """Do the daily run, and answer when it is done. Running it twice changes nothing."""
        return office.run(today=asked.today if asked else None)

    @router.get("/health", dependencies=[reader])
    def health() -> Health:
        return office.health()
