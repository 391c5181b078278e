"""The retailer, as its notices and invoices name it."""

from typing import Annotated

from pydantic import Field

from lifecycle.basics.fields import Model, Text

Stated = Annotated[Text, Field(min_length=1)]


class Issuer(Model):
    name: Stated
    address: Stated
    retailer_registration: Stated  # 小売電気事業者の登録番号
    invoice_registration: str = Field(pattern=r"^T[0-9]{13}$")  # 適格請求書発行事業者の登録番号
    phone: Stated
    hours: Stated
    email: Text | None = None
    url: Text | None = None
    intermediary: Text | None = None  # whoever sells the contracts on the retailer's behalf (媒介等)
    payment_instructions: Text | None = None  # such as the account that takes transfers


SAMPLE_ISSUER = Issuer(
    name="見本電力株式会社（架空）",
    address="〒000-0000 架空県見本市例町1-2-3",
    retailer_registration="A0000",
    invoice_registration="T0000000000000",
    phone="0120-000-000",
    hours="平日 9:00〜17:00",
    email="support@example.com",
    url="https://denki.example.com/",
    payment_instructions="見本銀行 本店 普通 0000000 ミホンデンリヨク（カ",
)
