"""Banks' own files. The headings are real, and the rows are invented."""

from datetime import date

import pytest

from tests.exchange.clerk import EXAMPLES, errors_in

STATEMENTS = {
    "mufg": """日付,摘要,摘要内容,支払い金額,預かり金額,差引残高,メモ,未資金化区分,入払区分
2024/12/2,振込１,ミホン　ジロウ,,"6,200","56,200",,,振替入金
2024/12/2,手数料,,330,,"55,870",,,支払い""",
    "smbc": """年月日,お引出し,お預入れ,お取り扱い内容,残高,メモ,ラベル
2024/12/2,,6200,振込　ﾐﾎﾝ ｼﾞﾛｳ,56200,,
2024/12/2,330,,振込手数料,55870,,
,,,,55870,,""",
    "mizuho": "見本支店,普通\n" * 12
    + """明細通番,日付,お引出金額,お預入金額,残高,お取引内容
1,2024.12.02,,6200,56200,ﾐﾎﾝ ｼﾞﾛｳ
2,2024.12.02,330,,55870,ﾃｽｳﾘﾖｳ""",
    "yucho": """お客さま口座情報
現在高：,55870
取引日,入出金明細ＩＤ,受入金額（円）,払出金額（円）,詳細１,詳細２,現在（貸付）高,
20241202,202412020000001,6200,,送金,ﾐﾎﾝ ｼﾞﾛｳ,56200,
20241202,202412020000002,,330,料金,,55870,""",
    "rakuten": """取引日,入出金(円),取引後残高(円),入出金内容
20241202,6200,56200,ミホン　ジロウ
20241202,-330,55870,手数料""",
    "gmo": """日付,摘要,入金金額,出金金額,残高,メモ
20241202,振込  ミホン ジロウ,6200,,56200,
20241202,振込手数料,,330,55870,""",
    "with two days, zeros and totals": """起算日,勘定日,ご入金額,ご出金額,振込人名,摘要
2024/11/30,2024/12/2,6200,0,ミホン ジロウ,振込
2024/12/2,2024/12/2,-,330,,手数料
合計,,6200,330,,""",
    "with one column of sums": """お取引日,入出金区分,取引金額,内容
2024/12/2,入金,6200,振込＊ミホン　ジロウ
2024/12/2,出金,330,手数料""",
    "a list of our own": """入金日,区分,金額,振込依頼人
2024/12/2,入金,6200,ミホン ジロウ
2024/12/2,出金,330,カクウ""",
}


def taken(reader, content):
    """The day, yen and payer of each receipt, and what the notes say was left out."""
    rows = []
    report = reader.take("payments", content.encode("cp932"), understood=rows.append)
    assert report.errors == []
    notes = [note.cause.removeprefix("left out: ") for note in report.notes if "left out: " in note.cause]
    return [(row["date"], row["yen"], row["payer"]) for row in rows], notes


RECEIPT = (date(2024, 12, 2), 6200, "ミホン ジロウ")


@pytest.mark.parametrize("bank", STATEMENTS)
def test_a_statement_gives_its_receipt_and_leaves_its_withdrawal_out(reader, bank):
    assert taken(reader, STATEMENTS[bank]) == ([RECEIPT], ["a withdrawal"])
    assert len(reader.office.tasks(code="suspense")) == 1


def test_a_negative_sum_for_a_contract_is_refused_and_not_passed_over(reader):
    [(_, cause)] = reader.read("payments", "入金日,契約番号,金額\n2024/12/2,C-1003,-500\n")[1]
    assert cause.startswith("yen")


def test_a_row_with_no_sum_is_refused_unless_it_is_a_balance(reader):
    rows = "日付,摘要,入金額,残高\n2024/12/1,前月繰越,,500\n2024/12/2,振込 ミホン,,900\n"
    assert reader.read("payments", rows)[1] == [(3, "yen: is empty, and needs a value")]


def transfer(ref, yen, *, cancelled="0"):
    return f"2{ref:06}061202061202{yen:010}{0:010}{70001:010}{'ﾐﾎﾝ ｼﾞﾛｳ':48}{'':30}{cancelled}"


def movement(ref, yen, *, way="1", kind="11"):
    return f"2{ref:08}061202061202{way}{kind}{yen:012}{'0' * 35}{0:010}{'ﾐﾎﾝ ｼﾞﾛｳ':48}"


def zengin(kind, *records, end="\r\n"):
    return "".join(record.ljust(200) + end for record in (f"1{kind}0{'061202' * 3}9999", *records, "9"))


TRANSFERS = ("01", transfer(17, 6200), f"8{1:06}{6200:012}")
MOVEMENTS = ("03", movement(17, 6200), movement(18, 330, way="2"), f"8{1:06}{6200:013}{1:06}{330:013}")


@pytest.mark.parametrize("end", ["\r\n", ""])
def test_both_zengin_files_are_read_and_their_one_receipt_counts_once(reader, end):
    assert taken(reader, zengin(*TRANSFERS, end=end)) == ([RECEIPT], [])
    assert taken(reader, zengin(*MOVEMENTS, end=end)) == ([RECEIPT], ["a withdrawal"])
    taken(reader, STATEMENTS["mufg"])
    assert len(reader.office.tasks(code="suspense")) == 1


@pytest.mark.parametrize(
    "records",
    [
        ("01", transfer(17, 6200), transfer(18, 900), transfer(18, 900, cancelled="1"),
         f"8{2:06}{7100:012}{1:06}{900:012}"),
        ("03", movement(17, 6200), movement(18, 900), movement(19, 900, way="2", kind="19"),
         f"8{2:06}{7100:013}{1:06}{900:013}"),
    ],
)  # fmt: skip
def test_a_cancelled_record_is_left_out_with_the_one_that_it_cancels(reader, records):
    receipts, (first, second) = taken(reader, zengin(*records))
    assert receipts == [RECEIPT] and "cancels it" in first and "cancelled" in second


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (zengin(*TRANSFERS[:2], f"8{1:06}{6300:012}"), 3, "the trailer's yen is 6,300"),
        (zengin(*TRANSFERS)[:-202], 3, "stops before its end record"),
        (zengin(*TRANSFERS[:2]), 3, "cut or out of order"),
        (zengin(*TRANSFERS).replace("0612020612020000", "0613020612020000"), 2, "not in the calendar"),
        ((EXAMPLES / "debit-results.txt").read_text("cp932"), 1, "as `debits`"),
    ],
    ids=range(5),
)
def test_a_zengin_file_that_is_not_whole_is_refused(reader, content, line, cause):
    report = reader.take("payments", content.encode("cp932"))
    [(found_line, found)] = errors_in(report)
    assert (found_line, cause in found, report.stored) == (line, True, False)
