"""A receipt finds its payer, or waits with suggestions. Every row is invented."""

from collections import Counter

import pytest
from typer.testing import CliRunner

from lifecycle import InputError, NotFoundError
from lifecycle.basics.payer_names import name_key
from lifecycle.basics.references import reference_of
from lifecycle.cli import app
from tests.desk import Desk
from tests.exchange.clerk import Clerk

PEOPLE = {"A-1": "コウノ タロウ", "B-2": "オツカワ ハナコ", "7001": "カブシキガイシャ キョウワショウジ"}
ZENGIN = [
    "1010" + "061210" * 3 + "9999" + " " * 15 + "999" + " " * 15 + "1" + "0000001" + "ｶｸｳﾃﾞﾝｷ(ｶ",
    "2000001" + "061210" * 2 + "0000008140" + "0" * 20 + "ｺｳﾉ ﾀﾛｳ",
    "8000001000000008140" + "0" * 18,
    "9",
]
STATEMENTS = [
    "日付,摘要,摘要内容,支払い金額,預かり金額,差引残高\n"
    '2024/12/10,振込１,コウノ　タロウ,,"8,140","108,140"\n2024/12/10,手数料,,110,,"108,030"\n',
    "お客さま口座情報\n取引日,入出金明細ＩＤ,受入金額（円）,払出金額（円）,詳細１,詳細２,現在（貸付）高,\n"
    "20241210,202412100000001,8140,,送金,ｺｳﾉ ﾀﾛｳ,108140,\n20241210,202412100000002,,110,料金,,108030,\n",
    "".join(record.ljust(200) + "\r\n" for record in ZENGIN),
]


class Bank(Clerk):
    """Three contracts that each owe 8,140 yen."""

    def __init__(self, desk, folder):
        self.desk, self.folder, self.office = desk.on("2024-12-10"), folder, desk.office
        for contract, kana in PEOPLE.items():
            self.owing(contract, kana)

    def owing(self, contract, kana, yen=8140):
        self.desk.adopt(contract, customer={"name": "見本", "kana": kana}, payment_method="transfer")
        self.desk.record("invoice", contract, yen=yen)

    def pays(self, payer, yen=8140, *, code=""):
        report = self.take(
            "payments", f"日付,金額,振込依頼人,依頼人コード\n{self.office.today()},{yen},{payer},{code}\n"
        )
        assert report.errors == []
        return self.waiting()[-1].id if report.in_suspense else None

    def waiting(self):
        return self.office.suspense.waiting()

    def balances(self):
        return [self.balance(each) for each in PEOPLE]

    def accounts(self):
        totals = Counter()
        for row in self.table("journal"):
            totals.update({row["debit"]: int(row["yen"]), row["credit"]: -int(row["yen"])})
        return totals["普通預金"], totals["仮受金"], totals["売掛金"]


@pytest.fixture
def bank(tmp_desk, tmp_path):
    return Bank(tmp_desk, tmp_path)


@pytest.mark.parametrize("statement", STATEMENTS)
def test_a_transfer_in_a_statement_pays_its_invoice_once_whatever_layouts_follow(bank, statement):
    for each in (statement, *STATEMENTS[:1]):
        assert bank.take("payments", each.encode("cp932")).errors == []
        assert (bank.balances(), bank.accounts()) == ([0, 8140, 8140], (8140, 0, 16280))


@pytest.mark.parametrize(
    "written",
    ["ｶ)ｷﾖｳﾜｼﾖｳｼﾞ", "キヨウワ　シヨウジ（カ", "きょうわしょうじ", "1210 ｷﾖｳﾜ(ｶ)ｼﾖｳｼﾞ", "㈱キョウワショウシ゛"],
)
def test_a_name_is_the_same_in_any_width_size_and_legal_form(written):
    assert name_key(written) == name_key(PEOPLE["7001"]) == "キヨウワシヨウジ"


@pytest.mark.parametrize("contract", ["N-9", "an_id_that_no_bank_would_take_as_it_is"])
@pytest.mark.parametrize("form", ["{} タニン", "ﾀﾆﾝ{}", "bare"])
def test_a_reference_pays_its_own_invoice_whoever_sends_it(bank, contract, form):
    bank.owing(contract, "ナナシ")
    bank.desk.record("invoice", contract, yen=5000)
    reference = reference_of(contract, "2")
    assert len(reference) <= 18
    assert bank.pays(reference.replace("-", "") if form == "bare" else form.format(reference), 3000) is None
    assert [each.invoice for each in bank.facts(contract, "payment")] == ["2"]


def test_a_mistyped_reference_pays_no_one(bank):
    assert bank.pays(reference_of("A-1", "1").replace("A-1", "B-2") + " タニン")


def test_a_payer_code_names_its_contract_and_digits_beside_a_name_only_suggest_it(bank):
    [suggested] = bank.office.suspense.suggestions(bank.pays("7001 タニン", 100))
    assert (suggested.contract, suggested.reasons) == ("7001", ("number",))
    bank.pays("タニン", 140, code="0000007001")
    assert bank.balances() == [8140, 8140, 8000]


def test_namesakes_are_told_apart_by_what_they_owe_or_not_at_all(bank):
    bank.owing("N-1", "コウノ タロウ", 5000)
    bank.owing("N-2", "コウノ タロウ", 5000)
    receipt = bank.pays("ｺｳﾉ ﾀﾛｳ", 5000)
    assert [each.contract for each in bank.office.suspense.suggestions(receipt)] == ["N-1", "N-2", "A-1"]
    assert (bank.pays("ｺｳﾉ ﾀﾛｳ"), bank.balance("A-1")) == (None, 0)


def test_an_invoice_is_fitted_once_in_a_file(bank):
    report = bank.take("payments", "date,yen,payer\n" + "2024-12-10,8140,コウノタロウ\n" * 2)
    assert (report.new, report.in_suspense) == (1, 1)


def test_a_relative_with_the_right_amount_comes_first_among_the_suggestions(bank):
    first, *others = bank.office.suspense.suggestions(bank.pays("オツカワ ジロウ"))
    assert (first.contract, first.why) == ("B-2", "未払額が一致、名義が類似")
    assert [each.reasons for each in others] == [("amount",)] * 2


@pytest.mark.parametrize("then", ["nothing", "void", "change_holder", "not remembered"])
def test_a_confirmed_payer_is_remembered_while_the_assignment_and_the_holder_stand(desk, tmp_path, then):
    bank = Bank(desk, tmp_path)
    done = bank.office.suspense.assign(bank.pays("タニン", 1000), "B-2", remember=then != "not remembered")
    if then == "void":
        desk.record("void", "B-2", fact=str(done.number))
    elif then == "change_holder":
        desk.record("change_holder", "B-2", customer={"name": "後継"})
    assert (bank.pays("ﾀﾆﾝ", 2000) is None) == (then == "nothing")


def test_erasing_a_customer_forgets_who_paid_for_them(bank):
    bank.desk.record("apply", "N", pack="eneos", plan="tokyo_v", amperes=30, reading_day=10)
    bank.office.suspense.assign(bank.pays("タニン", 1000), "N")
    bank.desk.record("withdraw", "N")
    bank.desk.record("refund", "N")
    bank.desk.deliver().office.erase("N")
    assert [row.payer_tag for row in bank.everything()["lifecycle_receipts"]] == [None]


def test_a_split_receipt_ties_to_the_journal_through_a_void_and_a_return(desk, tmp_path):
    bank = Bank(desk, tmp_path)
    receipt = bank.pays("オオヤ", 17000)
    first, _ = bank.office.suspense.split(receipt, {"A-1": 8140, "B-2": 8140})
    assert ([each.yen for each in bank.waiting()], bank.accounts()) == ([720], (17000, -720, 8140))
    bank.office.suspense.dismiss(receipt)
    desk.record("void", "A-1", fact=str(first.number))
    assert [(each.yen, each.payer, each.part_of) for each in bank.waiting()] == [(8140, "オオヤ", receipt)]
    assert (bank.balances(), bank.accounts()) == ([8140, 0, 8140], (16280, -8140, 16280))
    again = bank.take("payments", "date,yen,payer,ref\n2024-12-10,17000,ｵｵﾔ,5\n")
    assert (again.repeated, len(bank.office.tasks(code="suspense"))) == (1, 1)


@pytest.mark.parametrize("parts", [{}, {"A-1": 0}, {"A-1": 600, "B-2": 401}, {"A-1": 500, "gone": 500}])
def test_a_split_that_cannot_be_made_changes_nothing(bank, parts):
    receipt = bank.pays("オオヤ", 1000)
    with pytest.raises((InputError, NotFoundError)):
        bank.office.suspense.split(receipt, parts)
    assert ([each.yen for each in bank.waiting()], bank.balances()) == ([1000], [8140] * 3)


def test_the_command_line_suggests_and_splits(tmp_path):
    bank = Bank(Desk(f"sqlite:///{tmp_path}/book.db"), tmp_path)
    receipt = bank.pays("オツカワ ジロウ", 9000)

    def run(*words):
        return CliRunner().invoke(app, ["suspense", *map(str, words), "--db", bank.desk.database])

    assert "B-2" in run("suggest", receipt).output
    assert run("split", receipt, "A-1=1", "A-1=2").exit_code != 0
    assert run("split", receipt, "B-2=8,140", "A-1=860").exit_code == 0
    assert (bank.waiting(), len(bank.facts("A-1", "payment"))) == ([], 1)
    bank.office.close()
