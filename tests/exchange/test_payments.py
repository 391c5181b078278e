from datetime import date
from hashlib import blake2b

import pytest

from lifecycle import ConflictError, NotFoundError
from lifecycle.office.banking import suspense
from tests.exchange.clerk import point

HEADINGS = "date,contract,supply_point,yen,payer,ref\n"
EQUAL = "2024-11-20,C-1003,,1000,,\n"


def in_suspense(clerk):
    with clerk.office.book.transaction(write=False) as transaction:
        return suspense.waiting(transaction)


def settle(clerk, how, *arguments):
    with clerk.office.book.transaction(write=True) as transaction:
        how(transaction, *arguments, "clerk")


def test_two_equal_payments_in_one_file_both_count_and_only_once(clerk):
    assert [clerk.take("payments", HEADINGS + EQUAL * 2).new for _ in range(2)] == [2, 0]
    assert clerk.balance("C-1003") == 23100 - 2000


def test_a_rows_key_is_what_earlier_releases_stored(clerk):
    clerk.take("payments", HEADINGS + EQUAL)
    identity = b'["payment","C-1003","2024-11-20",1000,"transfer",null,null,1]'
    stored = [row.key for row in clerk.everything()["lifecycle_keys"]]
    assert f"file:{blake2b(identity, digest_size=16).hexdigest()}" in stored


def test_an_equal_payment_in_another_file_is_left_out_aloud_until_it_has_a_ref(clerk):
    clerk.take("payments", HEADINGS + EQUAL)
    overlapping = clerk.take("payments", HEADINGS + "2024-11-21,C-1003,,500,,\n" + EQUAL)
    assert [(note.line, "give it a ref" in note.cause) for note in overlapping.notes] == [(3, True)]
    clerk.take("payments", HEADINGS + EQUAL.replace(",\n", ",B7\n"))
    assert clerk.balance("C-1003") == 23100 - 2500


def test_a_receipt_that_matches_nothing_waits_with_a_task(clerk):
    rows = f"2024-11-20,C-9,,700,ミホン,\n2024-11-21,,{point(99)},800,,\n2024-11-22,C-1003,{point(2)},900,,\n"
    assert clerk.take("payments", HEADINGS + rows).in_suspense == 3
    assert [(each.yen, each.payer, each.quoted) for each in in_suspense(clerk)] == [
        (700, "ミホン", "C-9"),
        (800, "", point(99)),
        (900, "", "C-1003"),
    ]
    assert len(clerk.office.tasks(code="suspense")) == 3


def test_a_payment_at_a_point_where_the_last_household_still_owes_is_not_guessed(clerk):
    clerk.desk.record("cancel", "C-1002", end="2024-12-12")
    clerk.desk.on("2024-12-15").adopt("NEXT", supply_point=point(2), supply_start="2024-12-13")
    assert clerk.take("payments", f"{HEADINGS}2024-12-15,,{point(2)},9350,,\n").in_suspense == 1


def test_an_assigned_receipt_counts_from_the_day_it_came_and_is_not_imported_again(clerk):
    file = HEADINGS + "2024-11-29,,,23100,ベツノメイギ,\n"
    clerk.take("payments", file)
    [receipt] = in_suspense(clerk)
    clerk.desk.on("2024-12-20")
    settle(clerk, suspense.assign, receipt.id, "C-1003")
    assert clerk.take("payments", file).repeated == 1
    assert [fact.date for fact in clerk.facts("C-1003", "payment")] == [date(2024, 11, 29)]
    assert (clerk.balance("C-1003"), in_suspense(clerk), clerk.office.tasks(code="suspense")) == (0, [], [])
    assert "ベツノメイギ" not in str(clerk.everything()["lifecycle_receipts"])


def test_a_receipt_is_settled_once(clerk):
    clerk.sample("payments.csv")
    [receipt] = in_suspense(clerk)
    with pytest.raises(NotFoundError):
        settle(clerk, suspense.assign, receipt.id, "C-9")
    settle(clerk, suspense.dismiss, receipt.id)
    with pytest.raises(ConflictError, match="returned to the payer"):
        settle(clerk, suspense.assign, receipt.id, "C-1003")
    with pytest.raises(NotFoundError):
        settle(clerk, suspense.dismiss, 2**70)


def outcome(report):
    """How many were taken, how many were left out, and whether a doubt was reported."""
    assert report.errors == []
    return report.new + report.in_suspense, report.repeated, any("repeat" in n.cause for n in report.notes)


TAKEN, TAKEN_ALOUD, LEFT_OUT, LEFT_OUT_ALOUD = (1, 0, False), (1, 0, True), (0, 1, False), (0, 1, True)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("C-1003,,1000,,17", f",{point(3)},1000,,17", LEFT_OUT),
        ("C-1003,,1000,,000017", "C-1003,,1000,,17", LEFT_OUT),
        ("C-1003,,1000,,17", ",,1000,ミホン,00000017", LEFT_OUT),
        (",,1000,ﾐﾎﾝ ｷﾖｳｺ,017", "C-1003,,1000,ミホンキョウコ,17", LEFT_OUT),
        ("C-1003,,1000,ミホン,17", "C-1003,,1000,見本,17", LEFT_OUT_ALOUD),
        (",,1000,ミホン,17", ",,1000,カクウ,17", TAKEN_ALOUD),
        ("C-1003,,1000,,17", "C-1002,,1000,,17", TAKEN_ALOUD),
        ("C-1003,,1000,,17", "C-1003,,1100,,17", TAKEN_ALOUD),
        ("C-1003,,1000,,17", "C-1003,,1000,,18", TAKEN_ALOUD),
        (",,1000,ミホン,000000", ",,1000,カクウ,000000", TAKEN),
        (",,1000,ミホン,", ",,1000,カクウ,", TAKEN),
        ("C-1003,,1000,,", "C-1002,,1000,,", TAKEN),
        ("C-1003,,1000,ミホン タロウ,", "C-1003,,1000,ミホン ハナコ,", TAKEN_ALOUD),
        ("C-1003,,1000,,", "C-1003,,1000,,", LEFT_OUT_ALOUD),
        ("C-1003,,1000,,", f",{point(3)},1000,ミホン,", LEFT_OUT_ALOUD),
        ("C-1003,,1000,,17", "C-1003,,1000,,", LEFT_OUT_ALOUD),
        ("C-1003,,1000,ミホン,", ",,1000,ﾐﾎﾝ,17", LEFT_OUT_ALOUD),
        ("C-1003,,1000,,", ",,1000,ミホン,", TAKEN_ALOUD),
    ],
)
def test_a_receipt_is_told_from_one_of_the_same_day_in_another_file(reader, first, second, expected):
    reader.take("payments", f"{HEADINGS}2024-12-02,{first}\n")
    assert outcome(reader.take("payments", f"{HEADINGS}2024-12-02,{second}\n")) == expected


def test_a_reference_used_again_on_another_day_is_another_receipt(clerk):
    for day in ("2024-12-02", "2024-12-03", "2024-11-29"):
        assert outcome(clerk.take("payments", f"{HEADINGS}{day},C-1003,,1000,ミホン,17\n")) == TAKEN


def test_a_reference_listed_twice_in_one_file_counts_once(clerk):
    rows = "2024-12-02,C-1003,,1000,,17\n2024-12-02,C-1003,,1000,,017\n"
    assert outcome(clerk.take("payments", HEADINGS + rows)) == (1, 1, True)


def test_an_earlier_receipt_answers_for_one_row_only(clerk):
    clerk.take("payments", HEADINGS + EQUAL)
    twice = HEADINGS + f"2024-11-20,,{point(3)},1000,,\n" * 2
    assert [outcome(clerk.take("payments", twice)) for _ in range(2)] == [(1, 1, True), (0, 2, True)]


def test_a_receipt_is_known_after_it_has_left_suspense(clerk):
    clerk.take("payments", f"{HEADINGS}2024-12-02,,,1000,ミホン,017\n")
    settle(clerk, suspense.assign, in_suspense(clerk)[0].id, "C-1003")
    assert outcome(clerk.take("payments", f"{HEADINGS}2024-12-02,C-1003,,1000,,17\n")) == LEFT_OUT


def test_a_voided_receipt_makes_way_for_the_right_one(clerk):
    clerk.take("payments", f"{HEADINGS}2024-12-02,C-1002,,1000,,17\n")
    clerk.desk.record("void", "C-1002", fact="17")
    assert outcome(clerk.take("payments", f"{HEADINGS}2024-12-02,C-1003,,1000,,17\n")) == TAKEN


def test_a_receipt_under_the_key_that_the_first_release_gave_it_is_a_repeat_in_any_layout(clerk):
    identity = b'["payment","C-1003","2024-12-02",1000,"transfer",null,"0017",1]'
    payment = {"type": "payment", "date": "2024-12-02", "yen": 1000, "method": "transfer", "ref": "0017"}
    clerk.office.record("C-1003", payment, key=f"file:{blake2b(identity, digest_size=16).hexdigest()}")
    for row in ("C-1003,,1000,ミホン,0017", ",,1000,ミホン,17"):
        assert outcome(clerk.take("payments", f"{HEADINGS}2024-12-02,{row}\n")) == LEFT_OUT
