"""The example host: in this process, and then in real Chromium on a loopback port of its own."""

import os
import shutil
import socket
from contextlib import contextmanager
from datetime import date
from threading import Event, Thread

import pytest
import uvicorn
from fastapi.testclient import TestClient
from playwright.sync_api import expect, sync_playwright
from sqlalchemy import func, select

from examples.host.members import Member
from examples.host.service import create_service
from lifecycle import BackOffice
from lifecycle.office.book import make_sandbox
from lifecycle.store.database import open_engine
from tests.desk import FUEL, POINT, Postbox
from tests.web.support import MARKUP

SIGN_UP = {
    "plan": "tokyo_v",
    "amperes": 30,
    "name": "見本 花子",
    "address": "架空県見本市1-2-3",
    "supply_point": POINT,
    "reading_day": 10,
}


class Doorbell(Postbox):
    def __init__(self):
        super().__init__()
        self.rang = Event()

    def send(self, letter):
        super().send(letter)
        self.rang.set()


def test_the_example_host_shares_its_transaction_its_sign_in_and_its_scheduler(database):
    engine, postbox = open_engine(database), Doorbell()
    service = create_service(engine, staff_keys={"desk1": "key-1"}, transport=postbox)
    staff, visitor = TestClient(service, headers={"X-Staff-Key": "key-1"}), TestClient(service)

    assert visitor.get("/me").url.path == "/"
    assert "ご契約 M-1-1" in visitor.post("/", data=SIGN_UP).text
    assert visitor.post("/", data=SIGN_UP).status_code == 422  # the supply point is taken
    assert visitor.post("/", data=SIGN_UP | {"supply_point": "03"}).status_code == 422
    with engine.connect() as connection:
        assert connection.scalar(select(func.count(Member.id))) == 1
    assert staff.get("/electricity/contracts/M-1-1/events").json()["items"][0]["by"] == "web"
    assert staff.get("/electricity/contracts", headers={"X-Staff-Key": "other"}).status_code == 401

    with staff:  # starts the scheduler, which catches up at once
        assert postbox.rang.wait(60)
    assert [letter.kind for letter in postbox.letters] == ["pre_contract"]
    assert staff.get("/electricity/health").json()["last_run_date"]
    engine.dispose()


@contextmanager
def browsing(service):
    chromium = shutil.which("chromium")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    server = uvicorn.Server(uvicorn.Config(service, lifespan="off", log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener, sync_playwright() as playwright:
        thread = Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            browser = playwright.chromium.launch(executable_path=chromium)
            expect.set_options(timeout=30_000)
            yield browser.new_page(base_url=f"http://127.0.0.1:{listener.getsockname()[1]}", locale="ja-JP")
        finally:
            server.should_exit = True
            thread.join()


def test_a_customer_signs_up_and_later_reads_their_invoice(tmp_path):
    engine = open_engine(f"sqlite:///{tmp_path}/host.db")
    office = BackOffice(engine)
    make_sandbox(office.book, date(2024, 10, 10))
    office.enter_market(FUEL)
    service = create_service(engine, staff_keys={}, transport=Postbox())

    def on(day, type, **fields):
        office.run(today=date.fromisoformat(day))
        office.record("M-1-1", {"type": type, "date": day, **fields})

    with browsing(service) as page:
        page.goto("/")
        page.get_by_label("1か月のご使用量").fill("120")
        page.get_by_role("button", name="料金を試算する").click()
        expect(page.locator("label", has_text="東京Vプラン")).to_contain_text("燃料費調整額を除く")
        page.get_by_label("東京Vプラン").check()
        page.get_by_label("お名前").fill(MARKUP.replace("\n", ""))
        page.get_by_label("ご住所").fill(SIGN_UP["address"])
        page.get_by_label("供給地点特定番号").fill(POINT)
        page.get_by_label("毎月の検針日").fill("10")
        page.get_by_role("button", name="申し込む").click()
        expect(page.get_by_role("heading", level=2)).to_contain_text("<script>")
        expect(page.get_by_text("お申込み受付")).to_be_visible()

        on("2024-10-10", "accept")
        on("2024-10-20", "matched")
        on("2024-12-10", "usage", **{"from": "2024-11-10", "to": "2024-12-09", "kwh": 300})
        office.run()
        page.reload()
        expect(page.get_by_role("row", name="PDF")).to_contain_text("9,932円")
        link = page.get_by_role("link", name="PDF").get_attribute("href")
        assert page.request.get(link).body().startswith(b"%PDF")
        page.get_by_label("最終ご利用日").fill("2024-12-31")
        page.get_by_role("button", name="費用を調べる").click()
        expect(page.get_by_role("status")).to_contain_text("費用は 0円")

    neighbour = TestClient(service)
    neighbour.post("/", data=SIGN_UP | {"supply_point": POINT[:-1] + "2"})
    assert neighbour.get(link).status_code == 404
    engine.dispose()
