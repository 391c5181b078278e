"""Staff do a whole month in real Chromium, with no command line.

The plan is 935.25 yen, and 29.80 a kWh. The fuel prices give -6.33, and the surcharge is 3.49.
So 80 kWh are 2,812 + 279 = 3,091 yen, 100 are 3,282 + 349 = 3,631, and 120 are 3,751 + 418 = 4,169.
Set LIFECYCLE_SCREENSHOTS to a folder to keep a picture of each step, on a desk's screen and on a phone's.
"""

import os
import re
from datetime import date
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from lifecycle import BackOffice, Deployment
from lifecycle.office.book import make_sandbox
from tests.exchange.clerk import bank_result
from tests.web.chromium import signed_in_to, watched_page

DESK, PHONE = 1280, 390
EACH = "eneos,2024/11/10,tokyo_v,30,10,2024/4/15,架空県見本市1-2-3"
CONTRACTS = f"""\
契約番号,約款,引継日,プラン,契約電流,検針日,供給開始日,住所,氏名,フリガナ,支払方法,金融機関コード,支店コード,口座番号,口座名義
K-1,{EACH},見本 花子,ミホン ハナコ,口座振替,9999,999,1000001,ミホン ハナコ
K-2,{EACH},見本 太郎,ミホン タロウ,口座振替,9999,999,1000002,ミホン タロウ
K-3,{EACH},架空 一郎,カクウ イチロウ,銀行振込,,,,
K-4,{EACH},例田 次子,レイダ ツギコ,払込票,,,,
"""
USAGE = """\
契約番号,使用開始日,使用終了日,使用量
K-1,2024/11/10,2024/12/9,100
K-2,2024/11/10,2024/12/9,120
K-4,2024/11/10,2024/12/9,100
"""
STATEMENT = """\
取引日,摘要,お支払金額,お預り金額,差引残高
2024/12/30,振込 ﾐﾎﾝ ﾀﾛｳ,,4169,104169
2024/12/30,振込 ｶｸｳ ﾊﾙｺ,,3091,107260
2024/12/30,振込手数料,330,,106930
"""


class Staff:
    def __init__(self, page):
        self.page, self.pictures = page, 0

    def open(self, name):
        self.page.get_by_role("navigation", name="メニュー").get_by_role("link", name=name).click()

    def follow(self, name):
        self.page.locator("main").get_by_role("link", name=name).first.click()

    def press(self, name):
        self.page.get_by_role("button", name=name).first.click()

    def fill(self, **fields):
        for label, text in fields.items():
            self.page.get_by_label(label).first.fill(text)

    def see(self, *texts):
        """The page says so, and fits a phone."""
        for text in texts:
            expect(self.page.locator("main")).to_contain_text(re.compile(text), use_inner_text=True)
        self.page.wait_for_load_state()  # the text is there before the stylesheet
        assert self.page.evaluate("document.documentElement.scrollWidth") <= PHONE
        if folder := os.environ.get("LIFECYCLE_SCREENSHOTS"):
            self.pictures += 1
            for width in (DESK, PHONE):
                self.page.set_viewport_size({"width": width, "height": 800})
                self.page.screenshot(path=f"{folder}/{self.pictures:02}-{width}.png", full_page=True)

    def upload(self, kind, content, *foreseen):
        self.open("取込み")
        self.page.locator(f"input[value={kind}]").check()
        file = {"name": f"{kind}.txt", "mimeType": "text/plain", "buffer": content}
        self.page.locator("input[type=file]").set_input_files(file)
        self.press("内容を確認する")
        self.see("まだ登録されていません", *foreseen)
        self.press("この内容で取り込む")
        expect(self.page.get_by_role("status")).to_contain_text("取り込みました")

    def run(self, day):
        self.open("今日")
        self.fill(見本の日付=day)
        self.press("日次処理を実行")
        expect(self.page.get_by_role("status")).to_contain_text(f"{day} の日次処理が終わりました")

    def confirm(self):
        self.press("結果を確認する")
        self.press("この内容で確定する")
        self.see("として登録しました")

    def save(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_text(name, exact=True).first.click()
        return Path(download.value.path())


@pytest.fixture
def staff(tmp_path):
    (tmp_path / "lifecycle.toml").write_text("[safeguards]\nreview_bills = true\nreview_figures = true\n")
    with BackOffice(f"sqlite:///{tmp_path}/lifecycle.db", deployment=Deployment.load(tmp_path)) as office:
        make_sandbox(office.book, date(2024, 11, 10))
    with signed_in_to("--home", tmp_path) as context, watched_page(context) as page:
        page.set_viewport_size({"width": PHONE, "height": 800})
        page.goto("/")
        yield Staff(page)


def bill(staff):
    staff.upload("contracts", CONTRACTS.encode("cp932"), r"新しく登録\s*4")
    staff.run("2024-12-10")
    staff.see("使用量の不足 4件")
    staff.upload("usage", USAGE.encode(), r"保留（単価の不足）\s*3")
    staff.run("2024-12-10")
    staff.see("燃料価格 請求 3件が保留中", "使用量の不足 1件")
    staff.follow("入力する")
    staff.fill(原油="82,043", LNG="93,635", 石炭="23,209")
    staff.press("登録する")
    staff.see("燃料価格を登録しました", "2024-07")
    staff.open("月次")
    staff.page.locator(".figures div", has_text="保留中の請求").get_by_role("link").click()
    staff.see("K-1", "K-4")
    staff.open("今日")
    staff.follow("使用量を入力")
    staff.fill(**{"使用量（kWh）": "80"})
    staff.confirm()
    staff.open("今日")
    staff.press("日次処理を試算")
    staff.see(r"¥14,522\s*4件")
    staff.press("日次処理を実行")
    staff.see("対応を待つものはありません")


def post(staff):
    staff.open("郵送")
    staff.press("PDFを作成する")
    staff.see("PDF 1 を保存")
    printed = "".join(page.extract_text() for page in PdfReader(staff.save("PDF 1 を保存")).pages)
    assert [printed.count(yen) > 0 for yen in ("3,631", "4,169", "3,091")] == [True] * 3
    staff.press("投函しました")
    staff.see("4通を発送済み")


def collect(staff):
    staff.open("振替")
    staff.fill(振替日="2024-12-27", この期日の分まで="2025-01-09")
    staff.press("件数と合計を確認する")
    staff.see(r"件数\s*2\s*件", "¥7,800")
    staff.press("この内容で依頼を作成する")
    staff.see("結果待ち")
    request = staff.save("ファイルを保存").read_bytes()
    staff.run("2024-12-30")
    staff.upload("debits", bank_result(request, 0, 1), r"振替不能\s*1")
    staff.open("今日")
    staff.see("振替不能 1件", "資金不足")

    staff.upload("payments", STATEMENT.encode("cp932"), r"仮受金\s*1", "出金")
    staff.follow("仮受金へ")
    staff.follow("候補を見る")
    staff.see("K-3 架空 一郎")
    staff.press("この契約を選ぶ")
    staff.press("充当する")
    staff.see("契約 K-3 に充当しました")


def answer_a_call(staff):
    staff.page.get_by_role("searchbox").fill("れいだ")
    staff.page.keyboard.press("Enter")
    staff.page.wait_for_url("**/contracts?search=*")
    staff.follow("K-4")
    staff.follow("入金")
    expect(staff.page.get_by_label("方法")).to_have_value("slip")
    staff.fill(金額="1000")
    staff.confirm()
    staff.follow("応対メモ")
    staff.fill(応対の内容="残りは1月9日までに払込票でお支払いとのこと。")
    staff.press("メモを残す")
    staff.see("残りは1月9日までに", "¥2,631")
    staff.follow("請求書")
    staff.page.locator("summary.row").click()
    assert "3,631" in PdfReader(staff.save("PDFを保存")).pages[0].extract_text()
    staff.follow("領収書を発行")
    staff.confirm()
    staff.follow("応対メモ")
    staff.follow("領収書")
    assert "1,000" in PdfReader(staff.save("PDFを保存")).pages[0].extract_text()


def close(staff):
    staff.run("2025-01-10")
    staff.open("月次")
    staff.see(r"延滞（今日現在）\s*¥2,631\s*1件")
    staff.follow("2024年12月")
    staff.page.get_by_label("元に戻せないことを確認しました").check()
    staff.press("2024年12月を締める")
    # The receipt cost 275 yen, not yet invoiced. The invoices state 330 + 379 + 281 + 330 yen of tax.
    staff.see("締め済み", r"請求\s*¥14,797", r"入金\s*¥11,891", r"月末の残高\s*¥2,906")
    assert "売上高,,,課税売上込10%,14797,1320," in staff.save("弥生会計の仕訳").read_text("cp932")
    assert staff.save("契約別の売掛金残高").read_text("utf-8-sig").splitlines()[1:] == ["K-4,2906"]
    staff.follow("¥11,891")
    staff.see("K-1 見本 花子")


def test_a_month_from_the_first_upload_to_the_close(staff):
    for step in (bill, post, collect, answer_a_call, close):
        step(staff)
