"""The routes by which files come in and go out: imports, exports and debit requests."""

import os
from collections.abc import Iterator
from pathlib import Path as FilePath
from tempfile import TemporaryDirectory
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from lifecycle import results
from lifecycle.api.backoffice import BackOffice
from lifecycle.api.files import EXPORTS, ImportReport
from lifecycle.basics.errors import Problem
from lifecycle.basics.fields import Day
from lifecycle.web import schemas
from lifecycle.web.bodies import pieces_of_body
from lifecycle.web.parameters import LARGEST, NAME, Limit, Skip, name_of
from lifecycle.web.problems import UploadRoute
from lifecycle.web.schemas import mirror, plain

MAX_UPLOAD_BYTES = 200_000_000
Kind = Annotated[str, Path(pattern=NAME)]
FileName = Annotated[
    str,
    Query(pattern=r"^\w[\w. -]{0,59}$", description="Its ending says how to read it, as in .csv or .yaml"),
]
_UPLOAD = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


def _sends(media_type: str) -> dict[str, Any]:
    return {"response_class": StreamingResponse, "responses": {200: {"content": {media_type: {}}}}}


def _download(kind: str, pieces: Iterator[bytes]) -> StreamingResponse:
    export = EXPORTS[kind]
    headers = {"Content-Disposition": f'attachment; filename="{kind}{export.suffix}"'}
    return StreamingResponse(pieces, media_type=export.media_type, headers=headers)


def add_imports(router: APIRouter, office: BackOffice, reader: Any, writer: Any) -> None:
    async def import_file(
        request: Request,
        kind: Kind,
        by: Annotated[Any, writer],
        name: FileName = "upload.csv",
        check: bool = False,
        skip_bad: bool = False,
        restore: bool = False,
        force: bool = False,
    ) -> Any:
        """The body is the file. All of it is stored or none, unless `skip_bad`: see `stored` and `errors`."""
        with TemporaryDirectory() as folder:
            path = FilePath(folder, name)
            with path.open("wb") as file:
                async for piece in pieces_of_body(request, MAX_UPLOAD_BYTES):
                    await run_in_threadpool(file.write, piece)
            flags = {"check": check, "skip_bad": skip_bad, "restore": restore, "force": force}
            report = await run_in_threadpool(_import, office, kind, path, name_of(by), flags)
        return _answer(report, folder + os.sep)

    router.add_api_route(
        "/imports/{kind}",
        import_file,
        methods=["POST"],
        response_model=schemas.Imported,
        route_class_override=UploadRoute,
        openapi_extra={"requestBody": {"required": True, "content": _UPLOAD}},
    )

    @router.get("/imports", response_model=mirror(list[results.Import]), dependencies=[reader])
    def list_imports(after: Skip = 0, limit: Limit = 100) -> Any:
        """The latest first, after skipping `after` of them."""
        return plain(office.imports.history(offset=after, limit=limit))

    @router.post("/imports/{id}/undo", response_model=mirror(results.UndoReport))
    def undo_import(
        id: Annotated[int, Path(ge=1, le=LARGEST)], by: Annotated[Any, writer], check: bool = False
    ) -> Any:
        """Take back all that an import brought."""
        return plain(office.imports.undo(id, check=check, by=name_of(by)))


def _import(office: BackOffice, kind: str, path: FilePath, by: str, flags: dict[str, Any]) -> ImportReport:
    return office.import_file(kind, path, by=by, **flags)


def _answer(report: ImportReport, folder: str) -> dict[str, Any]:
    """The file goes by the name that it was sent under."""

    def placed(problem: Problem, code: str | None = None) -> dict[str, Any]:
        file = problem.file and problem.file.removeprefix(folder)
        return problem._asdict() | {"file": file, "cause": problem.cause.replace(folder, ""), "code": code}

    errors, notes = [placed(*each) for each in report.errors], [placed(each) for each in report.notes]
    return vars(report) | {"errors": errors, "notes": notes, "forecast": plain(report.forecast)}


def add_exports(router: APIRouter, office: BackOffice, reader: Any, writer: Any) -> None:
    @router.get("/exports/{kind}", dependencies=[reader], **_sends("text/csv"))
    def export(
        kind: Kind, first: Day | None = None, last: Day | None = None, japanese: bool = False
    ) -> StreamingResponse:
        """A CSV file."""
        return _download(kind, office.export(kind, first=first, last=last, japanese=japanese))

    @router.get("/debit-requests", response_model=list[schemas.DebitRequest], dependencies=[reader])
    def list_debit_requests(limit: Limit = 12) -> Any:
        """The latest debit days, each with whether the bank has answered."""
        return [{"day": day, "answered": done} for day, done in office.agenda.debit_requests(limit=limit)]

    @router.post("/debit-requests/{day}", dependencies=[writer], **_sends("text/plain"))
    def request_debits(day: Day, due_by: Day | None = None, retry: bool = False) -> StreamingResponse:
        """Record a request to collect on `day` what is due by then, and give the bank's file."""
        # Read whole, so that a slow client keeps no transaction open.
        return _download("debits", iter([b"".join(office.request_debits(day, due_by=due_by, retry=retry))]))

    @router.delete("/debit-requests/{day}", status_code=204, dependencies=[writer])
    def withdraw_debit_request(day: Day) -> None:
        """Forget a request that the bank never got."""
        office.withdraw_debit_request(day)
