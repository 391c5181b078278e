"""Typed receivables, customers with a history, and letters that are rendered at dispatch.

No row is removed, nothing is posted, and the journal is left as it is.
"""

import json
from collections import defaultdict
from typing import Any

import sqlalchemy as sa
from alembic import op

from lifecycle.store.migrations import book_memory, monthly_accounts, payer_matching, samples

revision = "0002"
down_revision = "0001"
Json = dict[str, Any]
BATCH_SIZE = 1000
PAYMENT_ORDER = {"late_interest": 0, "electricity": 1, "external": 1}


def upgrade() -> None:
    for table in ("contracts", "figures", "settings", "fingerprints"):
        op.add_column(
            f"lifecycle_{table}",
            sa.Column("inherited", sa.Boolean(), nullable=False, server_default=sa.false()),
        )
        op.execute(f"UPDATE lifecycle_{table} SET inherited = true")
    op.add_column("lifecycle_outbox", sa.Column("key", sa.String()))
    op.add_column("lifecycle_outbox", sa.Column("first_effect", sa.Integer()))
    _customers()
    _money_at_the_bank()
    _imports()
    _snapshots(op.get_bind())
    monthly_accounts.upgrade()
    book_memory.upgrade()
    payer_matching.upgrade()
    samples.upgrade()


def _customers() -> None:
    op.add_column("lifecycle_customers", sa.Column("customer_id", sa.String()))
    op.add_column("lifecycle_customers", sa.Column("place", sa.Text()))
    op.create_index("ix_lifecycle_customers_customer_id", "lifecycle_customers", ["customer_id"])
    op.create_table(
        "lifecycle_customer_versions",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("customer_id", sa.String(), nullable=False),
        sa.Column("date", sa.Date(), nullable=False),
        sa.Column("details", sa.Text(), nullable=False),
        sa.Column("place", sa.Text()),
        sa.Column("position", sa.Integer()),
        sa.PrimaryKeyConstraint("id"),
    )
    versions = "lifecycle_customer_versions"
    op.create_index(f"ix_{versions}_contract", versions, ["contract", "number"], unique=True)
    op.create_index(f"ix_{versions}_customer_id", versions, ["customer_id"])
    op.execute("UPDATE lifecycle_customers SET customer_id = contract || '.1'")
    op.execute(
        f"INSERT INTO {versions} (contract, number, customer_id, date, details, position) "
        "SELECT contract, 0, customer_id, '1990-01-01', details, 0 FROM lifecycle_customers ORDER BY contract"
    )


def _money_at_the_bank() -> None:
    op.add_column("lifecycle_debits", sa.Column("account", sa.Text()))
    account = (
        "CAST(CAST(c.details AS json) -> 'bank_account' AS text)"
        if op.get_bind().dialect.name == "postgresql"
        else "json_extract(c.details, '$.bank_account')"
    )
    op.execute(
        f"UPDATE lifecycle_debits SET account = (SELECT {account} FROM lifecycle_customers c "
        "WHERE c.contract = lifecycle_debits.contract) WHERE result IS NULL"
    )
    op.create_table(
        "lifecycle_receipt_entries",
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("seq", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("contract", "seq"),
    )
    op.execute(
        "INSERT INTO lifecycle_receipt_entries SELECT DISTINCT l.contract, l.seq FROM lifecycle_ledger l "
        "JOIN lifecycle_receipts r ON r.contract = l.contract AND r.entry = l.key"
    )


def _imports() -> None:
    op.add_column("lifecycle_figures", sa.Column("import_id", sa.Integer()))
    op.create_table(
        "lifecycle_imports",
        sa.Column("id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("file", sa.String(), nullable=False),
        sa.Column("entered", sa.Date(), nullable=False),
        sa.Column("entered_by", sa.String()),
        sa.Column("rows", sa.Integer(), nullable=False),
        sa.Column("undone", sa.Date()),
        sa.Column("undone_by", sa.String()),
    )
    op.create_table(
        "lifecycle_import_items",
        sa.Column("id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), primary_key=True),
        sa.Column("import_id", sa.Integer(), nullable=False, index=True),
        sa.Column("what", sa.String(), nullable=False),
        sa.Column("contract", sa.String(), nullable=False),
        sa.Column("number", sa.BigInteger(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
    )


def _snapshots(connection: sa.Connection) -> None:
    debits = defaultdict(list)
    awaited = (
        "SELECT contract, day, invoice, yen FROM lifecycle_debits WHERE result IS NULL ORDER BY day, invoice"
    )
    for contract, day, invoice, yen in connection.execute(sa.text(awaited)):
        debits[contract].append({"day": str(day), "receivable": invoice.partition("/")[0], "yen": yen})
    batch = sa.text(
        "SELECT id, effect_count, snapshot, "
        "(SELECT count(*) FROM lifecycle_journal j WHERE j.contract = c.id AND j.type = 'invoiced') "
        f"FROM lifecycle_contracts c WHERE id > :after ORDER BY id LIMIT {BATCH_SIZE}"
    )
    after = ""
    while rows := connection.execute(batch, {"after": after}).all():
        after = rows[-1][0]
        converted = [
            {"id": id, "snapshot": _converted(snapshot, effects, invoices, debits.get(id, []))}
            for id, effects, snapshot, invoices in rows
        ]
        connection.execute(
            sa.text("UPDATE lifecycle_contracts SET snapshot = :snapshot WHERE id = :id"), converted
        )


def _converted(snapshot: str, effects: int, invoices: int, debits: list[Json]) -> str:
    try:
        contract = json.loads(snapshot)
        contract["inherited"] = {"entries": contract["journal_length"], "effects": effects}
    except (ValueError, LookupError, TypeError):
        return snapshot  # it was damaged already, which `verify` reports
    contract |= {"holders": [{"versions": [0]}], "debits": debits}
    if "termination" in contract:
        contract["termination"]["brought_debts_forward"] = True  # not known, so a replay will have to tell
    account = contract.setdefault("account", {})
    account["invoices"] = max(account.get("invoices", 0), invoices)
    by_invoice = defaultdict(list)
    for debt in account.pop("debts", ()):
        by_invoice[debt["invoice"].partition("/")[0]].append(debt)
    rates = {kind: percent for kind, (_, percent) in account.pop("charged", {}).items()}
    account["receivables"] = [_receivable(id, debts, rates, contract) for id, debts in by_invoice.items()]
    # Which invoices were written off is not in the snapshot. The first replay finds them.
    if yen := account.pop("written_off", 0):
        line = _line("external", 0, contract["clock"]) | {"yen": yen, "written_off": yen}
        account["receivables"].append({"id": "W", "lines": [line], "schedule": [], "state": "written_off"})
    return json.dumps(contract, ensure_ascii=False, separators=(",", ":"))


def _receivable(id: str, debts: list[Json], rates: dict[str, int], contract: Json) -> Json:
    """An invoice's debts, of which there were several once it had been split into instalments."""
    day, interest = debts[0]["due"], sum(debt.get("interest_owed", 0) for debt in debts)
    left, lines = sum(debt["owed"] for debt in debts) - interest, list[Json]()
    kinds = sorted(debts[0]["kinds"].keys() - {"late_interest"}, key=lambda k: (PAYMENT_ORDER.get(k, 2), k))
    for kind in reversed(kinds or ["external"]):  # what money goes to last is what is still unpaid
        yen = min(left, max(0, debts[0]["kinds"][kind])) if kind in kinds[1:] else left
        lines.insert(0, _line(kind, yen, day) | {"tax_percent": rates.get(kind, 0)})
        left -= yen
    lines.insert(0, _line("refund" if id.startswith("R") else "late_interest", interest, day))
    schedule = [
        {
            "due": debt["due"],
            "unpaid": debt["owed"],
            "name": debt["invoice"] if "/" in debt["invoice"] else "",
            "reminded": debt.get("reminded", False),
        }
        for debt in sorted(debts, key=lambda debt: debt["due"])
    ]
    return {
        "id": id,
        "lines": [line for line in lines if line["yen"]],
        "schedule": schedule,
        "state": _state(id, debts, contract),
        "brought_forward": id.startswith("B"),
        "net_share": (share := debts[0].get("net_share")) and (share if share[1] else None),
        "yen_days": sum(debt.get("yen_days", 0) for debt in debts),
        "interest_posted": sum(debt.get("interest_posted", 0) for debt in debts),
    }


def _line(kind: str, yen: int, day: str) -> Json:
    return {"subject": "", "kind": kind, "label": "", "charged_on": day, "yen": yen, "unpaid": yen}


def _state(id: str, debts: list[Json], contract: Json) -> str:
    grounds = contract.get("termination", {}).get("grounds", ())
    signs = {
        "held": contract.get("holds"),
        "under_warning": contract.get("state") in ("active", "suspended")
        and any(debt["invoice"] in grounds for debt in debts),
        "at_bank": any(debit["receivable"] == id for debit in contract["debits"]),
        "reminded": any(debt.get("reminded") for debt in debts),
    }
    return next((state for state, holds in signs.items() if holds), "issued")
