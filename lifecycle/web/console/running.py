"""Starting the daily run and the delivery of email, and watching any long work."""

from contextlib import closing, nullcontext
from functools import partial
from pathlib import Path

from fastapi import Response

from lifecycle.api.backoffice import BackOffice
from lifecycle.api.running import FileTransport, SmtpTransport
from lifecycle.web.console.context import Reader, Serial, Writer, router
from lifecycle.web.console.jobs import Done, Job, Report

pages = router()
SANDBOX_OUTBOX = Path("outbox")


@pages.get("/jobs/{id}")
def watch(context: Reader, id: Serial) -> Response:
    job = context.jobs.find(id)
    is_running = not job.finished.is_set()
    if not is_running and isinstance(job.outcome, Report):
        names = partial(_plan_name, context.office)
        return context.page(f"reports/{job.outcome.template}", job=job, plan_name=names, **job.outcome.values)
    if isinstance(job.outcome, Done) and context.session.awaited == id:
        context.session.awaited = 0
        return context.go_to(job.outcome.path, job.outcome.message)
    return context.page("job", job=job, is_running=is_running, share=job.share() if is_running else None)


def _plan_name(office: BackOffice, pack: str, plan: str) -> str:
    plans = office.packs.terms(pack).plans
    return plans[plan].name if plan in plans else plan


@pages.post("/run/check")
def forecast(context: Reader) -> Response:
    office, day = context.office, context.day("day")
    return context.start(
        "日次処理の試算", lambda job: Report("forecast", {"forecast": office.dry_run(today=day)}), back="/"
    )


@pages.post("/run")
def run(context: Writer) -> Response:
    office, day = context.office, context.day("day")

    def work(job: Job) -> Done:
        job.count_down(office.agenda.count_due)
        report = office.run(today=day if office.is_sandbox() else None)
        message = f"{report.today} の日次処理が終わりました。{report.worked:,}件の契約を処理しました。"
        if report.parked or report.blocked:
            message += "処理できなかった契約があります。要対応をご確認ください。"
        return Done(message, "/")

    return context.start("日次処理", work, back="/")


@pages.post("/clock")
def confirm_clock(context: Writer) -> Response:
    context.office.upkeep.confirm_clock(context.needed_day("day"))
    return context.go_to("/", "日付を確認しました。日次処理を実行してください。")


@pages.post("/deliver")
def deliver(context: Writer) -> Response:
    if not (context.office.deployment.smtp or context.office.is_sandbox()):
        return context.go_to("/", "メールサーバーが設定されていません。システム担当者にご連絡ください。")
    return context.start("メールの送信", partial(_deliver, context.office), back="/")


def _deliver(office: BackOffice, job: Job) -> Done:
    """The post is left for printing."""
    job.count_down(lambda: office.health().email.waiting)
    smtp, outbox = office.deployment.smtp, (office.deployment.folder or Path()) / SANDBOX_OUTBOX
    with (
        closing(SmtpTransport(smtp, now=office.clock))
        if smtp
        else nullcontext(FileTransport(outbox)) as email
    ):
        report = office.deliver(email=email, retry_now=True)
    others = {"はあとで再送します": report.deferred, "は郵送に切り替えました": report.moved_to_post}
    told = "".join(f"{count:,}通{what}。" for what, count in others.items() if count)
    return Done(f"メールを{report.sent:,}通送信しました。{told}", "/")
