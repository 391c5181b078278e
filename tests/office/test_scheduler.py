from datetime import UTC, datetime
from threading import Event

from apscheduler.schedulers.background import BackgroundScheduler

from lifecycle import add_jobs
from tests.desk import Desk


def test_the_job_catches_up_at_once_and_then_keeps_japan_time_on_a_utc_scheduler(tmp_path):
    desk = Desk(f"sqlite:///{tmp_path}/book.db").in_arrears().on("2024-10-17")
    scheduler, delivered = BackgroundScheduler(timezone=UTC), Event()
    add_jobs(scheduler, desk.office, hour=6, minute=30, deliver=lambda: (desk.deliver(), delivered.set()))
    scheduler.start()
    try:
        assert delivered.wait(60)
        trigger = scheduler.get_job("lifecycle-run").trigger
    finally:
        scheduler.shutdown()
    assert len(desk.postbox.of_kind("payment_reminder")) == 1
    midnight_in_japan = datetime(2024, 10, 17, 15, tzinfo=UTC)
    assert trigger.get_next_fire_time(None, midnight_in_japan) == datetime(2024, 10, 17, 21, 30, tzinfo=UTC)
