from datetime import date

import pytest
from sqlalchemy import Column, Integer, MetaData, Table, create_engine, insert, inspect, select
from sqlalchemy.orm import Session

from lifecycle import BackOffice, ConflictError, InputError, NotFoundError, Refusal
from lifecycle.store import tables as t
from tests.desk import CUSTOMER, ENEOS, POINT


def test_a_quote_equals_what_recording_then_does_and_stores_nothing(desk):
    desk.adopt(options=["two_year"])
    desk.on("2024-09-10").record("invoice", yen=12000)
    desk.on("2024-11-01").record("payment", yen=6000)
    for event in (
        {"type": "cancel", "date": "2024-11-01", "end": "2024-11-30"},
        {"type": "payment", "date": "2024-10-09", "yen": 12000},
    ):
        before = desk.office.contract("C1")
        quoted = desk.office.quote("C1", event)
        assert desk.office.contract("C1") == before
        assert quoted.effects and quoted == desk.office.record("C1", event)


def test_the_same_key_records_once_and_gives_the_same_effects(desk):
    desk.adopt()
    first = desk.record("payment", yen=500, key="bank-1")
    again = desk.record("payment", yen=500, key="bank-1")
    assert (first.repeated, again.repeated, again.balance) == (False, True, -500)
    assert (again.number, again.effects) == (first.number, first.effects)


def test_a_key_cannot_be_reused_for_another_fact(desk):
    desk.adopt()
    desk.record("payment", yen=500, key="bank-1")
    with pytest.raises(ConflictError):
        desk.record("payment", yen=501, key="bank-1")


def test_a_refusal_names_its_clause_and_the_earliest_day_and_changes_nothing(desk):
    before = desk.in_arrears().on("2024-10-30").office.contract("C1")
    with pytest.raises(Refusal) as raised:
        desk.record("terminate", reason="non_payment")
    assert (raised.value.code, raised.value.earliest) == ("no_grounds", date(2024, 10, 31))
    assert "15(2)" in raised.value.source
    assert desk.office.contract("C1") == before


@pytest.mark.parametrize(
    ("contract", "fields", "error", "cause"),
    [
        ("C1", {"type": "payment", "yen": 1, "date": "2024-09-02"}, InputError, "after today"),
        ("C1", {"type": "payment", "yen": 0}, InputError, "yen: "),
        ("C1", {"type": "payment", "yen": 1, "colour": 1}, InputError, "colour: unknown key"),
        ("C1", {"type": "pay"}, InputError, "not a type of event"),
        ("C2", {"type": "accept"}, NotFoundError, "no contract C2"),
        ("../x", {"type": "accept"}, InputError, "contract: "),
        ("C2", {"type": "apply", **ENEOS}, InputError, "pack: "),
        ("C2", {"type": "apply", **ENEOS, "pack": "rules/eneos"}, NotFoundError, "no pack is called"),
    ],
)
def test_bad_input_names_its_cause(tmp_desk, contract, fields, error, cause):
    tmp_desk.adopt()
    with pytest.raises(error, match=cause):
        tmp_desk.record(contract=contract, **fields)


def test_a_supply_point_has_one_live_contract(desk):
    desk.adopt(supply_point=POINT)
    with pytest.raises(Refusal, match="C1"):
        desk.record("apply", "C2", pack="eneos", supply_point=POINT, **ENEOS)


def test_a_successor_may_start_only_after_the_last_day_before_it(desk):
    desk.adopt(supply_point=POINT)
    desk.record("cancel", end="2024-09-20")
    successor = {"pack": "eneos", "supply_point": POINT, "route": "move_in", **ENEOS}
    desk.record("apply", "C2", wanted="2024-09-20", **successor)
    with pytest.raises(Refusal) as raised:
        desk.record("accept", "C2")
    assert raised.value.earliest == date(2024, 9, 21)
    desk.record("withdraw", "C2")
    desk.record("apply", "C3", wanted="2024-09-21", **successor)
    assert desk.record("accept", "C3").state == "scheduled"
    with pytest.raises(Refusal, match="C3"):
        desk.record("withdraw_cancellation")


@pytest.mark.parametrize(("again_on", "earns_it"), [("2024-11-30", False), ("2024-12-01", True)])
def test_whoever_left_the_same_place_lately_misses_the_start_campaign(desk, again_on, earns_it):
    fields = {
        "pack": "eo",
        "plan": "standard",
        "reading_day": 10,
        "supply_point": "06" + POINT[2:],
        "customer": CUSTOMER,
    }
    desk.record("adopt", supply_start="2024-08-10", **fields)
    desk.record("cancel", end="2024-09-05")
    desk.on(again_on).record("apply", "C2", route="move_in", **fields)
    desk.record("accept", "C2")
    assert ("start" in desk.office.contract("C2").snapshot.campaigns) is earns_it


def test_moving_house_ends_one_contract_and_applies_for_the_next(desk):
    desk.adopt(options=["two_year"])
    home = {"contract": "C2", "supply_point": POINT, "reading_day": 5, "start": "2024-09-21"}
    with pytest.raises(Refusal):
        desk.record("move_house", end="2024-09-20", to=home | {"plan": "kansai_a"})
    assert desk.last_supply_day() is None

    desk.record("move_house", end="2024-09-20", to=home, customer={"address": "架空県新居町9"})
    desk.on("2024-09-21").office.run()
    new = desk.office.contract("C2")
    assert (new.state, new.plan, new.customer.name, new.customer.address) == (
        "applied",
        "tokyo_v",
        "見本 花子",
        "架空県新居町9",
    )
    assert (desk.office.contract("C1").state, desk.charges("cancellation_fee")) == ("terminated", [])


def test_a_change_of_details_keeps_what_it_leaves_out_and_a_new_holder_does_not(desk):
    desk.adopt()
    desk.record("change_details", customer={"phone": "000-0000-0000"})
    assert [found.customer.name for found in desk.office.search("００００００００")] == ["見本 花子"]
    desk.record("change_holder", customer={"name": "見本 次郎"})
    assert desk.office.contract("C1").customer.email == ""


def test_a_search_takes_its_words_as_text(desk):
    desk.adopt(supply_point=POINT)
    found = {
        words: len(desk.office.search(words)) for words in ("見本花子", POINT, "c1", "%", "_", "' OR 1=1")
    }
    assert list(found.values()) == [1, 1, 1, 0, 0, 0]


def test_the_feed_gives_every_effect_once(desk):
    made = [*desk.adopt().effects, *desk.record("invoice", yen=100).effects]
    seen, cursor = [], 0
    while page := desk.office.feed(after=cursor, limit=2):
        seen, cursor = seen + [item.effect for item in page], page[-1].cursor
    assert seen == made


def test_the_office_joins_a_hosts_transaction_and_leaves_its_tables_alone(database, desk):
    engine = create_engine(database)
    orders = Table("contracts", MetaData(), Column("id", Integer, primary_key=True))
    orders.create(engine)
    office = BackOffice(engine, clock=lambda: desk.now)
    event = {"type": "adopt", "date": "2024-09-01", "supply_start": "2024-04-15", **ENEOS}
    for id, end in ((1, Session.rollback), (2, Session.commit)):
        with Session(engine) as session:
            office.within(session).record(f"C{id}", event, pack="eneos")
            session.execute(insert(orders).values(id=id))
            end(session)
    with engine.connect() as connection:
        assert list(connection.scalars(select(orders.c.id))) == [2]
    assert [found.id for found in office.search()] == ["C2"]
    assert {name for name in inspect(engine).get_table_names() if not name.startswith("lifecycle_")} == {
        "contracts"
    }
    engine.dispose()


def test_a_closed_contracts_personal_data_can_be_erased_without_breaking_the_books(desk):
    desk.adopt(note="花子さまからお電話")
    desk.record("cancel", end="2024-09-05")
    desk.on("2024-09-06").record("invoice", yen=700, final=True)
    desk.office.run()
    with pytest.raises(ConflictError, match="terminated"):
        desk.office.erase("C1")
    desk.record("payment", yen=700)
    with pytest.raises(ConflictError, match="notices"):
        desk.office.erase("C1")
    desk.deliver().office.erase("C1")
    with desk.office.book.transaction(write=False) as transaction:
        stored = str(
            [transaction.connection.execute(select(table)).all() for table in t.METADATA.tables.values()]
        )
    assert not any(secret in stored for secret in ("花子", "hanako", "見本市1-2-3"))
    assert (desk.office.verify().faults, desk.charges("external")) == ((), [("2024-09-06", 700)])
