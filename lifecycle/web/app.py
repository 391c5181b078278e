"""The application behind `lifecycle serve`: the API under tokens, the console, health and metrics."""

from collections.abc import Collection
from http import HTTPStatus
from importlib.metadata import version
from typing import Annotated

from fastapi import Depends, FastAPI, HTTPException, Request, Response
from fastapi.responses import JSONResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.exceptions import HTTPException as RoutingError

from lifecycle.api.backoffice import BackOffice
from lifecycle.api.results import DATABASE_UNAVAILABLE
from lifecycle.basics.messages import Message
from lifecycle.web import console, metrics
from lifecycle.web.access import Authenticator, Operator
from lifecycle.web.api import api_router
from lifecycle.web.guard import Guard
from lifecycle.web.problems import problem

Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]


def create_app(office: BackOffice, *, authenticator: Authenticator, hosts: Collection[str] = ()) -> FastAPI:
    """`hosts` are the names that it answers to, besides loopback's."""

    # The API takes no cookie, so no other site can make a browser use it.
    def reader(request: Request, bearer: Bearer) -> Operator:
        return authenticator.authenticate(request, bearer.credentials if bearer else "")

    def writer(operator: Annotated[Operator, Depends(reader)]) -> str:
        if not operator.can_write:
            raise HTTPException(403, Message("read_only_token"))
        return operator.name

    app = FastAPI(title="denki-lifecycle", version=version("denki-lifecycle"), openapi_url=None)
    app.add_middleware(Guard, hosts=hosts)
    app.include_router(api_router(office, reader=reader, writer=writer), prefix="/api")
    console.install(app, office=office, authenticator=authenticator)

    @app.get("/api/openapi.json", include_in_schema=False, dependencies=[Depends(reader)])
    def openapi() -> Response:
        return JSONResponse(app.openapi())

    @app.get("/health", include_in_schema=False)
    def health() -> Response:
        """A warning is still 200: restarting this server would mend none of its causes."""
        try:
            return JSONResponse({"status": "warn" if office.health().problems else "pass"})
        except DATABASE_UNAVAILABLE:
            return JSONResponse({"status": "fail"}, 503)

    @app.get("/metrics", include_in_schema=False, dependencies=[Depends(reader)])
    def prometheus() -> Response:
        try:
            return Response(metrics.metrics(office.health()), media_type=metrics.MEDIA_TYPE)
        except DATABASE_UNAVAILABLE:
            return Response(status_code=503)

    @app.exception_handler(RoutingError)
    def turned_away(request: Request, error: RoutingError) -> Response:
        if not request.url.path.startswith(("/api/", "/metrics")):
            return console.error_page(request, error.status_code)
        code = HTTPStatus(error.status_code).name.lower()
        return problem(error.status_code, code, error.detail, headers=error.headers)

    return app
