"""Finding the contracts that a payer may mean. Every look-up here has an index."""

from collections.abc import Collection
from hashlib import blake2b

from sqlalchemy import Connection, and_, select, update

from lifecycle.basics.batches import batches
from lifecycle.basics.payer_names import name_key
from lifecycle.contract.core.customer import Customer
from lifecycle.store import tables as t

_customer, _contract, _receipt = t.customers.c, t.contracts.c, t.receipts.c
_WITH_CONTRACTS = t.customers.join(t.contracts, _contract.id == _customer.contract)
_CODES_AT_ONCE = 10_000
Pairs = list[tuple[str, str]]  # what was looked up, and a contract


def names_of(customer: Customer) -> dict[str, str | None]:
    """What a customer's row holds for these look-ups."""
    own = name_key(customer.kana or customer.name)
    holder = name_key(customer.bank_account.holder_kana) if customer.bank_account else own
    return {
        "payer_name": own or None,
        "account_name": holder if holder and holder != own else None,
    }


def by_code(connection: Connection, codes: Collection[str]) -> Pairs:
    query = select(_contract.payer_code, _contract.id)
    queries = (query.where(_contract.payer_code.in_(some)) for some in batches(codes, _CODES_AT_ONCE))
    return [(code, contract) for each in queries for code, contract in connection.execute(each)]


def by_name(connection: Connection, keys: Collection[str]) -> Pairs:
    """By the customer's own name, or that of their bank account."""
    return [
        (key, contract)
        for name in (_customer.payer_name, _customer.account_name)
        for key, contract in connection.execute(select(name, _customer.contract).where(name.in_(keys)))
    ]


def owing_with_names_from(connection: Connection, start: str, *, limit: int) -> list[str]:
    query = select(_contract.id).select_from(_WITH_CONTRACTS).where(_contract.balance > 0)
    query = query.where(_customer.payer_name.between(start, start + "ン" * 4))
    return list(connection.scalars(query.order_by(_customer.payer_name).limit(limit)))


def owing_exactly(connection: Connection, yen: int, *, limit: int) -> list[str]:
    return list(connection.scalars(select(t.dues.c.contract).where(t.dues.c.yen == yen).limit(limit)))


def tag_of(key: str) -> str:
    """A confirmed payer is kept as a hash, since they may be no customer at all."""
    return blake2b(key.encode(), digest_size=12).hexdigest()


def confirmed(connection: Connection, keys: Collection[str]) -> Pairs:
    """The contracts to which staff have assigned these payers' money, while the same customer holds them."""
    tags = {tag_of(key): key for key in keys}
    same = and_(_customer.contract == _receipt.contract, _customer.customer_id == _receipt.customer_id)
    query = select(_receipt.payer_tag, _receipt.contract).select_from(t.receipts.join(t.customers, same))
    rows = connection.execute(query.where(_receipt.payer_tag.in_(tags)).distinct())
    return [(tags[tag], contract) for tag, contract in rows]


def remember(connection: Connection, receipt: int, *, key: str, customer_id: str | None) -> None:
    remembering = update(t.receipts).where(_receipt.id == receipt)
    connection.execute(remembering.values(payer_tag=tag_of(key), customer_id=customer_id))


def forget(connection: Connection, contracts: Collection[str]) -> None:
    if contracts:
        forgetting = update(t.receipts).where(_receipt.contract.in_(contracts))
        connection.execute(forgetting.values(payer_tag=None, customer_id=None))
