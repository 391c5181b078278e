"""The retailer, as its bank knows it."""

from pydantic import Field

from lifecycle.basics.fields import Model
from lifecycle.contract.core.customer import BankAccount


class Originator(Model):
    """`code` is the 委託者コード. `account` takes the money, and its holder is the 委託者名."""

    code: str = Field(pattern=r"^[0-9]{10}$")
    account: BankAccount
