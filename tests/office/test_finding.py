"""Finding contracts and customers, and the notes of calls."""

import pytest
from sqlalchemy import select

from lifecycle import ConflictError
from lifecycle.store import searching, tables
from tests.desk import ENEOS

YAMADA = {
    "name": "山田花子",
    "kana": "ヤマダ ハナコ",
    "phone": "000-1234-5678",
    "address": "架空県見本市例町1-2",
}
SHOP = {"name": "株式会社見本商店", "kana": "ﾐﾎﾝｼﾖｳﾃﾝ", "address": "架空県試験郡例村9"}


def found(desk, words, **options):
    return [each.summary.id for each in desk.office.agenda.contracts(words, **options)]


@pytest.mark.parametrize("common", [5000, 1], ids=["by the index", "as a common word"])
def test_a_contract_is_found_however_its_words_are_typed(desk, monkeypatch, common):
    monkeypatch.setattr(searching, "MAX_CANDIDATES", common)
    desk.adopt("K-1", customer=YAMADA)
    desk.adopt("K-2", customer=SHOP)
    for words in (
        "やまだ",
        "ﾔﾏﾀﾞ",
        "やまだ　はな",
        "はなこ",
        "山田 花子",
        "花子",
        "０００１２３４",
        "見本市例町",
        "k1",
    ):
        assert found(desk, words) == ["K-1"], words
    for words in ("みほんしょうてん", "見本商店", "例村"):
        assert found(desk, words) == ["K-2"], words
    assert (found(desk, "架空県"), found(desk, "%"), found(desk, "架空県", offset=1)) == (
        ["K-1", "K-2"],
        [],
        ["K-2"],
    )


def test_the_middle_of_a_word_is_found_on_request_and_an_old_name_is_not(desk):
    desk.adopt(customer=YAMADA)
    assert (found(desk, "5678"), found(desk, "5678", anywhere=True)) == ([], ["C1"])
    assert [each.id for each in desk.office.search("まだは")] == ["C1"]
    desk.record("change_details", customer={"kana": "スズキ ハナコ"})
    assert (found(desk, "やまだ"), found(desk, "すずき")) == ([], ["C1"])


def test_erasing_takes_the_notes_of_calls_and_the_search_terms(desk):
    desk.record("apply", pack="eneos", **ENEOS)
    desk.record("withdraw")
    customers = desk.deliver().office.customers
    for text in ("一度目", "二度目"):
        customers.note_call("C1", text, by="desk1")
    assert [(each.text, each.by) for each in customers.calls("C1.1")] == [
        ("二度目", "desk1"),
        ("一度目", "desk1"),
    ]
    desk.office.erase("C1")
    assert customers.calls("C1.1") == []
    with desk.office.book.bind.connect() as connection:
        assert connection.scalars(select(tables.search_terms.c.term)).all() == ["c1"]
    with pytest.raises(ConflictError):
        customers.note_call("C1", "三度目")


def test_a_new_contracts_number_follows_the_months_last(desk):
    assert desk.office.agenda.next_contract_id() == "C2409000001"
    desk.adopt("C2409000007")
    assert desk.office.agenda.next_contract_id() == "C2409000008"
