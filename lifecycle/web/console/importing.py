"""Uploading a file, seeing what it would do, storing it, and taking it back."""

import re
import shutil
from collections.abc import AsyncIterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, HTTPException, Request, Response
from starlette.datastructures import UploadFile

from lifecycle.api.backoffice import BackOffice
from lifecycle.web.console.context import (
    PAGE_SIZE,
    Offset,
    PageContext,
    Reader,
    Serial,
    Writer,
    context_of,
    router,
    session_for,
)
from lifecycle.web.console.jobs import Done, Files, Job, Report

pages = router()
MAX_UPLOAD_BYTES = 4_000_000_000
ROWS_SHOWN = 5
KINDS = {
    "usage": ("使用量", "確定使用量のXML・zip、30分値や合計値の表"),
    "payments": ("入金", "銀行の入出金明細（CSV・全銀形式）、入金の一覧"),
    "debits": ("口座振替の結果", "銀行から届いた全銀形式のファイル"),
    "contracts": ("契約", "新しい申込み、他システムから引き継ぐ契約"),
    "events": ("手続きの一括登録", "承諾、プラン変更、解約などを1行に1件"),
    "market": ("単価", "燃料価格、賦課金、国の支援などの表"),
    "jepx": ("JEPXの価格", "スポット市場の取引結果（公表されたCSV）"),
    "calendar": ("検針日程", "送配電事業者の検針日の表"),
}
_OPTIONS = ("skip_bad", "restore", "force")


@dataclass(frozen=True)
class Upload:
    kind: str
    files: Files
    path: Path


async def _posted_file(request: Request) -> AsyncIterator[tuple[PageContext, UploadFile]]:
    """Nothing is read before the operator and the size are known to be good."""
    length = request.headers.get("content-length", "")
    if not session_for(request).operator.can_write:
        raise HTTPException(403)
    if not re.fullmatch("[0-9]{1,10}", length) or int(length) > MAX_UPLOAD_BYTES:
        raise HTTPException(413)
    async with request.form(max_files=1, max_fields=10) as posted:
        context = context_of(request, {name: each for name, each in posted.items() if isinstance(each, str)})
        file = posted.get("file")
        if not isinstance(file, UploadFile) or context.form.get("kind") not in KINDS:
            raise HTTPException(400)
        yield context, file


@pages.get("/imports")
def imports(context: Reader, kind: str = "", skip: Offset = 0) -> Response:
    found = context.office.imports.history(offset=skip, limit=PAGE_SIZE + 1)
    return context.page("imports", kinds=KINDS, kind=kind, found=found, skip=skip, rows=PAGE_SIZE)


@pages.post("/imports")
def upload(posted: Annotated[tuple[PageContext, UploadFile], Depends(_posted_file)]) -> Response:
    context, file = posted
    files = context.jobs.new_files()
    name = re.sub(r"[^\w.() -]", "_", re.split(r"[/\\]", file.filename or "")[-1])[-60:].strip(". ")
    uploaded = Upload(context.form["kind"], files, files.path / (name or "file"))
    with uploaded.path.open("wb") as copy:
        shutil.copyfileobj(file.file, copy)
    return _start(context, uploaded, check=True)


@pages.post("/imports/checked/{id}")
def store_or_check_again(context: Writer, id: Serial) -> Response:
    outcome = context.jobs.find(id).outcome
    uploaded = outcome.values.get("upload") if isinstance(outcome, Report) else None
    if uploaded is None or not uploaded.path.exists():
        return context.go_to("/imports", "このファイルは取込み済みです。")
    return _start(context, uploaded, check="store" not in context.form)


def _start(context: PageContext, uploaded: Upload, *, check: bool) -> Response:
    options = {name: name in context.form for name in _OPTIONS} | {"check": check}
    title = f"{KINDS[uploaded.kind][0]}の取込み{'（確認）' if check else ''}"
    return context.start(title, partial(_import, context.office, uploaded, options), back="/imports")


def _import(office: BackOffice, uploaded: Upload, options: dict[str, Any], job: Job) -> Report:
    rows: list[dict[str, Any]] = []
    report = office.import_file(
        uploaded.kind,
        uploaded.path,
        by=job.by,
        on_row=lambda row: rows.append(dict(row)) if len(rows) < ROWS_SHOWN else None,
        on_progress=lambda stage, share: job.advance(share),
        **options,
    )
    if report.stored:
        uploaded.files.remove()
    return Report("import", {"upload": uploaded, "report": report, "rows": rows, "options": options})


@pages.post("/imports/{id}/undo")
def undo(context: Writer, id: Serial) -> Response:
    imports, check = context.office.imports, "sure" not in context.form

    def work(job: Job) -> Done | Report:
        report = imports.undo(id, check=check, by=job.by)
        if check:
            return Report("undo", {"report": report})
        return Done(f"取込み {id} を取り消しました。請求への影響は、次の日次処理で訂正します。", "/imports")

    return context.start("取込みの取消し" + ("（確認）" if check else ""), work, back="/imports")
