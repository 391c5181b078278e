"""The retailer, as its bank knows it."""

from typing import Annotated

from pydantic import Field

from lifecycle.basics.fields import Model
from lifecycle.contract.core.customer import BankAccount


class Originator(Model):
    """`code` is the 委託者コード. `account` takes the money, and its holder is the 委託者名.

    `debit_days` are the days of the month on which the bank collects.
    """

    code: str = Field(pattern=r"^[0-9]{10}$")
    account: BankAccount
    debit_days: tuple[Annotated[int, Field(ge=1, le=31)], ...] = Field(default=(), max_length=31)
