TAMPERING = [
    "UPDATE lifecycle_ledger SET yen = yen + 1 WHERE kind = 'external'",
    "UPDATE lifecycle_ledger SET posted = '2020-01-01'",
    "UPDATE lifecycle_ledger SET tax_percent = 8",
    "UPDATE lifecycle_ledger SET date = '2024-09-11'",
    "UPDATE lifecycle_ledger SET contract = 'C9' WHERE kind = 'payment'",
    "DELETE FROM lifecycle_ledger WHERE kind = 'payment'",
    "DELETE FROM lifecycle_journal WHERE type = 'payment'",
    "UPDATE lifecycle_journal SET body = replace(body, '12000', '11000') WHERE type = 'invoice'",
    "UPDATE lifecycle_journal SET body = 'nonsense' WHERE type = 'invoice'",
    "UPDATE lifecycle_contracts SET snapshot = replace(snapshot, '2024-10-10', '2024-10-01')",
    "UPDATE lifecycle_contracts SET balance = 0",
    "DELETE FROM lifecycle_effects WHERE type = 'invoice'",
]


def test_verify_catches_any_edit_and_names_the_contract(desk):
    desk.in_arrears().record("payment", yen=5000)
    assert desk.office.verify().faults == ()
    for statement in TAMPERING:
        with desk.office.book.bind.connect() as connection:
            connection.exec_driver_sql(statement)
            faults = desk.office.within(connection).verify().faults
        assert any("contract C1" in fault for fault in faults), statement
