"""The tables. They have their own metadata and a prefix, so that they can share a host's database.

Money is whole yen in integer columns, since SQLite would turn a decimal into a float. The journal, the
effects and the ledger only grow, unless a note is erased, an import is undone or the book is rewound.
`totals`, `dues` and `search_terms` are derived from the others.
"""

import datetime
from typing import Any

from sqlalchemy import BigInteger, DateTime, Index, Integer, MetaData, String, Table, Text, false, text
from sqlalchemy.orm import registry
from sqlmodel import Field, SQLModel

PREFIX = "lifecycle_"
METADATA = MetaData(
    naming_convention={"ix": "ix_%(column_0_label)s", "uq": "uq_%(table_name)s_%(column_0_name)s"}
)
_SERIAL: Any = BigInteger().with_variant(Integer, "sqlite")  # SQLite numbers only an INTEGER key by itself
_INHERITED: Any = {"server_default": false()}  # an earlier release wrote the row
_BYTE_ORDERED: Any = String().with_variant(String(collation="C"), "postgresql")  # for ranges by prefix
_TAXED = text("booked IS NOT NULL")
_MOMENT: Any = DateTime()  # UTC, with no zone


class Row(SQLModel, registry=registry(metadata=METADATA)):
    pass


def _table(row: type[Row]) -> Table:
    return METADATA.tables[str(row.__tablename__)]


class BookRow(Row, table=True):
    """The one row about the book itself. `revision` changes whenever figures, settings or packs do."""

    __tablename__ = f"{PREFIX}book"
    id: int = Field(primary_key=True)
    identity: str
    revision: int
    sandbox_today: datetime.date | None


class MemoryRow(Row, table=True):
    """What the book remembers. It is apart from the book's own row, which every writer keeps locked."""

    __tablename__ = f"{PREFIX}memory"
    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    deployment: str | None = Field(sa_type=Text)
    last_active: datetime.date | None
    shadow: bool | None
    last_shadow_effect: int | None = Field(sa_type=BigInteger)  # set at the cut-over
    keyed_by_text_through: datetime.date | None  # when an earlier release last took usage


class ContractRow(Row, table=True):
    """A snapshot, with the columns that queries need copied out of it."""

    __tablename__ = f"{PREFIX}contracts"
    __table_args__ = (
        Index(f"ix_{PREFIX}contracts_due", "next_due", "id"),
        Index(f"ix_{PREFIX}contracts_state", "state", "last_supply_day", "id"),
        Index(f"ix_{PREFIX}contracts_bill_month", "bill_month", "id"),
    )
    id: str = Field(primary_key=True)
    pack: str
    supply_point: str | None = Field(index=True)
    payer_code: str | None = Field(index=True)  # its id, as a payer writes it
    claimed_point: str | None = Field(unique=True)  # the supply point, while no one else may apply for it
    state: str
    plan: str
    contact: str
    balance: int = Field(sa_type=BigInteger)
    last_supply_day: datetime.date | None
    next_due: datetime.date | None
    bill_month: datetime.date | None  # in which its next bill is expected
    stale: bool  # a figure or rule of its past has changed, so the next run replays it
    parked: bool
    effect_count: int
    seal: str  # a hash over its ledger rows, in order
    snapshot: str = Field(sa_type=Text)
    inherited: bool = Field(sa_column_kwargs=_INHERITED)  # until `lifecycle upgrade` has been applied
    stale_from: datetime.date | None  # while it is stale, the first bill month that can have changed


class CustomerRow(Row, table=True):
    """A contract's present customer, as their versions add up. An erased one has no `customer_id`."""

    __tablename__ = f"{PREFIX}customers"
    # A narrow copy, for a search that must read every text. PostgreSQL's would refuse a long one.
    __table_args__ = (Index(f"ix_{PREFIX}customers_texts", "contract", "search", postgresql_where=false()),)
    contract: str = Field(primary_key=True)
    search: str = Field(sa_type=Text)
    details: str = Field(sa_type=Text)
    customer_id: str | None = Field(index=True)
    place: str | None = Field(sa_type=Text)
    payer_name: str | None = Field(index=True, sa_type=_BYTE_ORDERED)
    account_name: str | None = Field(index=True)  # if the bank account is in another name


class CustomerVersionRow(Row, table=True):
    """The personal data that came with journal entry `number`."""

    __tablename__ = f"{PREFIX}customer_versions"
    __table_args__ = (Index(f"ix_{PREFIX}customer_versions_contract", "contract", "number", unique=True),)
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    contract: str
    number: int
    customer_id: str = Field(index=True)
    date: datetime.date
    details: str = Field(sa_type=Text)
    place: str | None = Field(sa_type=Text)
    position: int | None


class JournalRow(Row, table=True):
    __tablename__ = f"{PREFIX}journal"
    contract: str = Field(primary_key=True)
    number: int = Field(primary_key=True)
    entered: datetime.date
    type: str
    body: str = Field(sa_type=Text)
    entered_by: str | None
    note: str | None  # personal data, and so the one column here that can be erased


class KeyRow(Row, table=True):
    """An idempotency key, with a hash of what was sent under it and the effects that it had."""

    __tablename__ = f"{PREFIX}keys"
    key: str = Field(primary_key=True)
    digest: str
    contract: str
    number: int
    first_effect: int
    last_effect: int


class EffectRow(Row, table=True):
    """Every effect in full. `id` is the feed's cursor, and `seq` its place within the contract."""

    __tablename__ = f"{PREFIX}effects"
    __table_args__ = (
        Index(f"ix_{PREFIX}effects_contract", "contract", "seq", unique=True),
        Index(f"ix_{PREFIX}effects_booked", "booked", sqlite_where=_TAXED, postgresql_where=_TAXED),
    )
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    contract: str
    seq: int
    posted: datetime.date
    type: str
    body: str = Field(sa_type=Text)
    booked: datetime.date | None  # as in the ledger, for an effect that moves consumption tax


class SampleRow(Row, table=True):
    """What the bodies of effects and letters on one topic are squeezed against."""

    __tablename__ = f"{PREFIX}samples"
    id: str = Field(primary_key=True)
    topic: str = Field(index=True)
    text: str = Field(sa_type=Text)


class LedgerRow(Row, table=True):
    """`booked` is its day in the accounts: its own date, or if that month was closed, its posting day."""

    __tablename__ = f"{PREFIX}ledger"
    __table_args__ = (Index(f"ix_{PREFIX}ledger_booked", "booked", "kind", "contract", "seq"),)
    contract: str = Field(primary_key=True)
    seq: int = Field(primary_key=True)
    key: str
    date: datetime.date
    posted: datetime.date
    kind: str
    yen: int = Field(sa_type=BigInteger)
    tax: str
    tax_percent: int
    reversal: bool
    source: str
    booked: datetime.date | None


class TotalRow(Row, table=True):
    """What one database connection has added to the ledger, by the month in which it is booked."""

    __tablename__ = f"{PREFIX}totals"
    month: datetime.date = Field(primary_key=True)
    kind: str = Field(primary_key=True)
    writer: int = Field(primary_key=True)
    yen: int = Field(sa_type=BigInteger)


class ClosingRow(Row, table=True):
    """A closed month, with its journal summed by day and account."""

    __tablename__ = f"{PREFIX}closings"
    month: datetime.date = Field(primary_key=True)
    closed: datetime.date
    closed_by: str | None
    last_receipt: int = Field(sa_type=BigInteger)
    journal: str | None = Field(sa_type=Text)


class DueRow(Row, table=True):
    """What a contract has yet to pay for one due date. Its earliest row also has its `balance`."""

    __tablename__ = f"{PREFIX}dues"
    __table_args__ = (Index(f"ix_{PREFIX}dues_due", "due", "contract", "yen", "balance"),)
    contract: str = Field(primary_key=True)
    due: datetime.date = Field(primary_key=True)
    yen: int = Field(index=True, sa_type=BigInteger)
    balance: int | None = Field(sa_type=BigInteger)


class SearchTermRow(Row, table=True):
    __tablename__ = f"{PREFIX}search_terms"
    __table_args__ = (Index(f"ix_{PREFIX}search_terms_term", "term", "contract"),)
    contract: str = Field(primary_key=True)
    term: str = Field(primary_key=True, sa_type=_BYTE_ORDERED)


class CallRow(Row, table=True):
    __tablename__ = f"{PREFIX}calls"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    customer_id: str = Field(index=True)
    contract: str = Field(index=True)
    at: datetime.datetime = Field(sa_type=_MOMENT)
    by: str | None
    text: str = Field(sa_type=Text)


class OutboxRow(Row, table=True):
    """A notice to send. Its `body` is written when it is printed or sent, and is kept as the copy."""

    __tablename__ = f"{PREFIX}outbox"
    __table_args__ = (Index(f"ix_{PREFIX}outbox_status", "status", "channel", "contract", "seq"),)
    contract: str = Field(primary_key=True)
    seq: int = Field(primary_key=True)
    kind: str
    date: datetime.date
    channel: str
    status: str
    subject: str
    body: str = Field(sa_type=Text)
    attempts: int
    retry_at: datetime.datetime | None = Field(sa_type=_MOMENT)
    error: str | None
    dispatched: datetime.date | None  # for a printed letter, the day for which it was made
    key: str | None  # of the notice. None if an earlier release wrote the body at once
    first_effect: int | None  # the first of the effects of which it may speak


class TaskRow(Row, table=True):
    __tablename__ = f"{PREFIX}tasks"
    __table_args__ = (
        Index(f"ix_{PREFIX}tasks_open", "closed", "code"),
        Index(f"ix_{PREFIX}tasks_contract", "contract", "key"),
    )
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    contract: str  # empty for a task about the whole book
    key: str
    code: str
    text: str = Field(sa_type=Text)
    source: str
    urgent: bool
    opened: datetime.date
    closed: datetime.date | None
    closed_by: str | None


class FigureRow(Row, table=True):
    """A market figure. The latest row with a key holds."""

    __tablename__ = f"{PREFIX}figures"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    key: str
    value: str = Field(sa_type=Text)
    entered: datetime.date
    inherited: bool = Field(sa_column_kwargs=_INHERITED)
    import_id: int | None


class ImportRow(Row, table=True):
    """A file that brought something into the book."""

    __tablename__ = f"{PREFIX}imports"
    id: int = Field(primary_key=True, sa_column_kwargs={"autoincrement": False})
    kind: str
    file: str
    entered: datetime.date
    entered_by: str | None
    rows: int
    undone: datetime.date | None
    undone_by: str | None


class ImportItemRow(Row, table=True):
    """One thing that an import brought, for as long as the import stands."""

    __tablename__ = f"{PREFIX}import_items"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    import_id: int = Field(index=True)
    what: str
    contract: str
    number: int = Field(sa_type=BigInteger)
    key: str = Field(sa_type=Text)


class SettingRow(Row, table=True):
    __tablename__ = f"{PREFIX}settings"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    pack: str
    name: str
    value: str
    since: datetime.date
    entered: datetime.date
    from_file: bool
    inherited: bool = Field(sa_column_kwargs=_INHERITED)


class FingerprintRow(Row, table=True):
    """A hash of one part of a pack, as the book applied it. The latest row with a subject holds."""

    __tablename__ = f"{PREFIX}fingerprints"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    pack: str
    subject: str
    since: datetime.date
    digest: str  # empty once the part is gone
    entered: datetime.date
    inherited: bool = Field(sa_column_kwargs=_INHERITED)


class SweepRow(Row, table=True):
    """A change for which the contracts `after` that id have yet to be marked stale, where it reaches them."""

    __tablename__ = f"{PREFIX}sweeps"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    pack: str | None
    figures: str = Field(sa_type=Text)  # a JSON list of keys
    after: str


class RunRow(Row, table=True):
    __tablename__ = f"{PREFIX}runs"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    day: datetime.date
    finished_at: datetime.datetime = Field(sa_type=_MOMENT)
    worked: int
    parked: int


class ReceiptRow(Row, table=True):
    """Money that matched no contract. Once `closed`, it has gone to `contract`, or else back to the payer."""

    __tablename__ = f"{PREFIX}receipts"
    id: int | None = Field(default=None, primary_key=True, sa_type=_SERIAL)
    key: str = Field(unique=True)
    date: datetime.date
    entered: datetime.date
    yen: int = Field(sa_type=BigInteger)
    method: str
    payer: str  # personal data, and so kept only while the receipt waits
    quoted: str
    closed: datetime.date | None
    closed_by: str | None
    contract: str | None = Field(index=True)
    entry: str | None  # the key of the ledger entry that it became
    received: int | None = Field(sa_type=BigInteger)  # at the bank: `yen` before any split, and 0 for a part
    part_of: int | None = Field(index=True, sa_type=BigInteger)
    payer_tag: str | None = Field(index=True)  # a hash of the payer whom staff confirmed for `customer_id`
    customer_id: str | None


class ReceiptEntryRow(Row, table=True):
    """A ledger row whose money came from suspense, or went back there, and not through the bank."""

    __tablename__ = f"{PREFIX}receipt_entries"
    contract: str = Field(primary_key=True)
    seq: int = Field(primary_key=True)


class MandateRow(Row, table=True):
    """The number by which the bank knows a contract, and a hash of the account that it last heard of."""

    __tablename__ = f"{PREFIX}mandates"
    contract: str = Field(primary_key=True)
    customer_number: str = Field(unique=True)
    account: str


class DebitRow(Row, table=True):
    """What the bank was asked to collect of one invoice on `day`, and its result code once that has come."""

    __tablename__ = f"{PREFIX}debits"
    __table_args__ = (Index(f"ix_{PREFIX}debits_day", "day", "contract"),)
    contract: str = Field(primary_key=True)
    day: datetime.date = Field(primary_key=True)
    invoice: str = Field(primary_key=True)
    yen: int = Field(sa_type=BigInteger)
    new_code: str
    result: str | None
    account: str | None = Field(sa_type=Text)  # as the file has it, until the bank has answered


book = _table(BookRow)
memory = _table(MemoryRow)
contracts = _table(ContractRow)
customers = _table(CustomerRow)
customer_versions = _table(CustomerVersionRow)
journal = _table(JournalRow)
keys = _table(KeyRow)
effects = _table(EffectRow)
samples = _table(SampleRow)
ledger = _table(LedgerRow)
totals = _table(TotalRow)
closings = _table(ClosingRow)
dues = _table(DueRow)
search_terms = _table(SearchTermRow)
calls = _table(CallRow)
outbox = _table(OutboxRow)
tasks = _table(TaskRow)
figures = _table(FigureRow)
imports = _table(ImportRow)
import_items = _table(ImportItemRow)
settings = _table(SettingRow)
fingerprints = _table(FingerprintRow)
sweeps = _table(SweepRow)
runs = _table(RunRow)
receipts = _table(ReceiptRow)
receipt_entries = _table(ReceiptEntryRow)
mandates = _table(MandateRow)
debits = _table(DebitRow)
