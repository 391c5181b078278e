"""Who the customer is, how they are reached and how they pay."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from lifecycle.basics.fields import Model, Text
from lifecycle.basics.messages import Message

Channel = Literal["post", "email"]
PaymentMethod = Literal["debit", "card", "transfer", "slip"]

# The details that belong to one contract. A customer's contracts share the rest.
OF_ONE_CONTRACT = ("bank_account", "present_retailer", "present_number")

_JAPAN_POST_BANK = "9900"
_MAILBOX, _DOMAIN = r"[\w.+'-]+", r"[\w-]+(\.[\w-]+)+"
# Some old mobile addresses are only valid with the part before the @ in quotes.
_EMAIL = f'^({_MAILBOX}@{_DOMAIN}|"{_MAILBOX}"@{_DOMAIN})?$'


class BankAccount(Model):
    """The account of a direct debit mandate."""

    bank: str = Field(pattern=r"^[0-9]{4}$")
    branch: str = Field(pattern=r"^[0-9]{3}$")
    type: Literal["ordinary", "current", "tax_reserve", "other"] = "ordinary"
    number: str = Field(pattern=r"^[0-9]{1,7}$")
    holder_kana: Annotated[Text, Field(min_length=1)]

    @model_validator(mode="before")
    @classmethod
    def _is_not_from_a_japan_post_passbook(cls, given: Any) -> Any:
        is_japan_post = isinstance(given, dict) and given.get("bank") == _JAPAN_POST_BANK
        if is_japan_post and (len(str(given.get("branch"))) > 3 or len(str(given.get("number"))) > 7):
            raise ValueError(Message("japan_post_passbook"))
        return given


class Customer(Model):
    """Personal data. It is kept apart from the journal, so that it can be erased."""

    name: Text = ""
    kana: Text = ""
    postal_code: str = Field(default="", pattern=r"^([0-9]{3}-?[0-9]{4})?$")
    address: Text = ""
    email: str = Field(default="", max_length=254, pattern=_EMAIL)
    phone: str = Field(default="", pattern=r"^[0-9+() -]{0,20}$")
    bank_account: BankAccount | None = None
    # A switch needs both: who supplies the place until then, and the customer's number there.
    present_retailer: Text = ""
    present_number: str = Field(default="", pattern=r"^[0-9A-Za-z -]{0,40}$")

    @model_validator(mode="before")
    @classmethod
    def _a_name_alone_will_do(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value
