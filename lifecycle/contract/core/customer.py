"""Who the customer is, how they are reached and how they pay."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from lifecycle.basics.fields import Model, Text

Channel = Literal["post", "email"]
PaymentMethod = Literal["debit", "card", "transfer", "slip"]


class BankAccount(Model):
    """The account of a direct debit mandate."""

    bank: str = Field(pattern=r"^[0-9]{4}$")
    branch: str = Field(pattern=r"^[0-9]{3}$")
    type: Literal["ordinary", "current"] = "ordinary"
    number: str = Field(pattern=r"^[0-9]{1,7}$")
    holder_kana: Annotated[Text, Field(min_length=1)]


class Customer(Model):
    """Personal data. It is kept apart from the journal, so that it can be erased."""

    name: Text = ""
    kana: Text = ""
    postal_code: str = Field(default="", pattern=r"^([0-9]{3}-?[0-9]{4})?$")
    address: Text = ""
    email: str = Field(default="", max_length=254, pattern=r"^([\w.+'-]+@[\w-]+(\.[\w-]+)+)?$")
    phone: str = Field(default="", pattern=r"^[0-9+() -]{0,20}$")
    bank_account: BankAccount | None = None

    @model_validator(mode="before")
    @classmethod
    def _a_name_alone_will_do(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value
