"""The console in real Chromium, against `lifecycle serve` on a loopback port of its own."""

from datetime import date

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from lifecycle.office.book import make_sandbox
from tests.desk import CUSTOMER, Desk
from tests.web.chromium import signed_in_to, watched_page
from tests.web.support import MARKUP


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """On 31 October C1, which takes the post, is 21 days behind with 12,000 yen. C2 has an awkward name."""
    desk = Desk(f"sqlite:///{tmp_path_factory.mktemp('book')}/book.db")
    make_sandbox(desk.office.book, date(2024, 9, 10))
    desk.on("2024-09-10").adopt(contact="post")
    desk.adopt("C2", customer=CUSTOMER | {"name": MARKUP, "address": MARKUP})
    for id in ("C1", "C2"):
        desk.record("invoice", id, yen=12000, note=MARKUP)
    desk.deliver().office.run(today=date(2024, 10, 31))
    desk.deliver()
    yield desk
    desk.office.close()


@pytest.fixture(scope="module")
def signed_in(office):
    with signed_in_to("--db", office.database) as context:
        yield context


@pytest.fixture
def page(signed_in):
    with watched_page(signed_in) as page:
        yield page


def test_a_termination_is_approved_printed_and_posted(office, page):
    page.goto("/")
    page.locator("li", has_text="C1").get_by_role("link", name="解除を予告").click()
    page.get_by_role("button", name="結果を確認する").click()
    # A letter posted on 31 October arrives on 3 November, and 15 days run from then.
    expect(page.locator(".paper")).to_contain_text("供給の最終日：2024年11月18日")
    page.get_by_role("button", name="この内容で確定する").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("解除予告中")

    page.get_by_role("link", name="郵送", exact=True).click()
    page.get_by_role("button", name="PDFを作成する").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="PDF 1 を保存").click()
    assert "解除予告" in PdfReader(download.value.path()).pages[0].extract_text()
    assert office.last_supply_day() is None
    page.get_by_role("button", name="投函しました").click()
    expect(page.get_by_role("status")).to_contain_text("1通を発送済み")
    assert office.last_supply_day() == "2024-11-18"
    page.goto("/contracts/C1")
    expect(page.locator("svg .end")).to_be_visible()


def test_a_payment_is_entered_from_the_keyboard_and_an_edit_calls_for_a_new_quote(office, page):
    page.goto("/")
    page.keyboard.type("/c2\n")
    page.wait_for_url("**/contracts/C2")
    page.get_by_role("link", name="入金", exact=True).press("Enter")
    page.wait_for_url("**/payment")
    expect(page.get_by_label("金額")).to_be_focused()
    page.keyboard.type("100\n")
    confirm = page.get_by_role("button", name="この内容で確定する")
    expect(confirm).to_be_enabled()
    page.wait_for_load_state()
    page.get_by_label("金額").fill("1000")
    expect(confirm).to_be_disabled()
    page.keyboard.press("Enter")
    expect(confirm).to_be_enabled()
    page.wait_for_load_state()
    page.keyboard.press("Control+Enter")
    page.wait_for_url("**/contracts/C2")
    assert office.charges("payment", "C2") == [("2024-10-31", -1000)]
    page.keyboard.type("j\n")
    # ¥1,000 × 10% × 21 days ÷ 365 = 5.75
    expect(page.locator("details[open] summary")).to_contain_text("¥5")
    expect(page.locator("details[open] .why")).to_contain_text("21日")


def test_markup_and_line_breaks_in_a_name_stay_text(page):
    def stays_text():
        expect(page.locator("main")).to_contain_text("<script>alert(2)</script> {{ 7*7 }} 𠮷田")
        assert page.locator("main img, main script").count() == 0

    for path in ("/", "/contracts", "/contracts/C2?tab=facts", "/contracts/C2?tab=notices"):
        page.goto(path)
        stays_text()
    page.locator("td a").first.click()
    expect(page.locator(".paper")).to_contain_text('onerror="alert(1)"> <script>')
    assert "\n<script>" not in page.locator(".paper pre").inner_text()
    page.goto("/contracts/C2/enter/cancel?end=2024-11-30")
    page.get_by_label("メモ").fill('"><script>alert(3)</script>')
    page.keyboard.press("Enter")
    expect(page.locator(".paper")).to_be_visible()
    expect(page.get_by_label("メモ")).to_have_value('"><script>alert(3)</script>')
    stays_text()
    page.get_by_role("searchbox").fill("<script>alert(2)")
    page.keyboard.press("Enter")
    page.wait_for_url("**/contracts?search=*")
    stays_text()
