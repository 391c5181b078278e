"""The columns that several kinds of file share, and the way from a flat row to a fact."""

import re
from typing import Any

from lifecycle.basics.errors import InputError, Problem
from lifecycle.basics.fields import CONTRACT_ID
from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.messages import Message
from lifecycle.basics.yaml_files import parse_yaml
from lifecycle.contract.events import BaseFact, parse_fact
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values


def contract_id(cell: str) -> str:
    if not re.fullmatch(CONTRACT_ID, written := cells.identifier(cell)):
        raise ValueError(Message("cell_not_an_id", cell=cells.shown(cell)))
    return written


def nested(cell: str) -> Any:
    """A list or mapping in one cell, written as in a scenario."""
    if not cell.startswith(("[", "{")):
        raise ValueError(Message("cell_not_nested", cell=cells.shown(cell)))
    try:
        return parse_yaml(cell, file="")[0].value
    except InputError as error:
        raise ValueError(error.problems[0].cause) from None


CONTRACT = Column(contract_id, "契約番号 契約ID contract_id")
SUPPLY_POINT = Column(cells.supply_point, "供給地点特定番号 供給地点番号 供給地点 supply_point_number")
PACK = Column(cells.word, "約款 小売電気事業者")
AREA = Column(cells.choice(**AREA_NAMES), "エリア 供給エリア")
YEN = Column.whole("円", "金額 入金額 amount")
METHOD = cells.choice(
    debit="口座振替 振替 引落 引き落とし",
    card="クレジットカード クレジット カード",
    transfer="銀行振込 振込 振り込み",
    slip="払込票 コンビニ",
    none="未登録",
)
REF = Column(cells.identifier, "参照番号 照会番号 取引番号 reference")
NOTE = Column(cells.text, "備考 メモ notes")

WHOSE = {
    "customer_id": Column(cells.identifier, "契約者ID"),
    "place": Column(cells.text, "使用場所 ご使用場所 需要場所"),
}
CUSTOMER = {
    "name": Column(cells.text, "氏名 契約者名 お客さま名 お客様名 顧客名 名前 氏名漢字 customer_name"),
    "kana": Column(cells.text, "フリガナ ふりがな カナ 氏名カナ"),
    "postal_code": Column(cells.postal_code, "郵便番号 〒 zip"),
    "address": Column(cells.text, "住所"),
    "email": Column(cells.code, "メールアドレス メール"),
    "phone": Column(cells.phone, "電話番号 電話 tel"),
    "present_retailer": Column(cells.text, "現小売電気事業者 切替前の小売電気事業者 現在の電力会社"),
    "present_number": Column(cells.code, "現お客さま番号 切替前のお客さま番号 現在のお客さま番号"),
    "bank": Column(cells.digits(4), "金融機関コード 銀行コード bank_code"),
    # A ゆうちょ passbook's longer numbers are let through, for the account to refuse with their cause.
    "branch": Column(cells.digits(3, also=5), "支店コード 店番 branch_code"),
    "account_type": Column(
        cells.choice(
            ordinary="普通 普通預金 1",
            current="当座 当座預金 2",
            tax_reserve="納税準備 納税準備預金 3",
            other="その他 9",
        ),
        "預金種目 口座種別",
    ),
    "account_number": Column(cells.digits(7, also=8), "口座番号"),
    "account_holder": Column(cells.text, "口座名義 口座名義カナ 口座名義人"),
}
APPLICATION = {
    "plan": Column(cells.word, "プラン 料金プラン"),
    "reading_day": Column.whole("日", "検針日 基準検針日"),
    "area": AREA,
    "route": Column(cells.choice(switch="切替 切り替え スイッチング", move_in="入居 再点"), "申込区分"),
    "channel": Column(
        cells.choice(web="ウェブ", mail="郵送", door="訪問 訪問販売", phone="電話 電話勧誘"), "申込経路"
    ),
    "contact": Column(cells.choice(post="郵送", email="メール e-mail"), "連絡方法 通知方法"),
    "wanted": Column(cells.day, "開始希望日 希望日"),
    "supply_start": Column(cells.day, "供給開始日"),
    "applied": Column(cells.day, "当初申込日"),
    "plan_start": Column(cells.day, "プラン適用開始日"),
    "left_on": Column(cells.day, "前回供給最終日"),
    "amperes": Column.whole("a", "契約電流 契約アンペア アンペア", quantity="size"),
    "kva": Column.number("kva", "契約容量", quantity="size"),
    "kw": Column.number("kw", "契約電力", quantity="size"),
    "power_factor": Column.number("%", "力率"),
    "options": Column(lambda cell: cells.words(cell.strip("[]")), "オプション"),
    "corporate": Column(cells.flag, "法人 法人区分"),
    "age": Column.whole("歳", "年齢"),
    "payment_method": Column(METHOD, "支払方法 お支払い方法"),
    "fixed": Column.number("円 円/月", "固定料金 基本料金"),
    "per_kwh": Column.number("円 円/kwh", "従量単価 電力量単価"),
    "included_kwh": Column.whole("kwh", "固定料金に含む電力量"),
    "tiers": Column(nested, "段階単価"),
    "surcharge_reduction": Column(cells.share, "賦課金減免率"),
    "cancellation_fee": Column.whole("円", "解約手数料"),
    "dunning_fee": Column.whole("円", "督促手数料"),
    "objection_days": Column.whole("日", "異議申出日数"),
    **dict.fromkeys(
        ("breaker", "equipment", "settings", "option_starts", "discounted_so_far"), Column(nested)
    ),
}

# The columns that stand for a part of a field.
_PATHS = {
    **{name: f"customer.{name}" for name in ("name", "kana", "postal_code", "address", "email", "phone")},
    **{name: f"prices.{name}" for name in ("fixed", "per_kwh", "included_kwh", "tiers")},
    **{name: f"customer.{name}" for name in ("present_retailer", "present_number")},
    "bank": "customer.bank_account.bank",
    "branch": "customer.bank_account.branch",
    "account_type": "customer.bank_account.type",
    "account_number": "customer.bank_account.number",
    "account_holder": "customer.bank_account.holder_kana",
}
_COLUMNS = {path: name for name, path in _PATHS.items()}
_PLAINER = {"missing": Message("cell_empty")} | dict.fromkeys(
    ("unknown_key", "misspelt_key"), Message("cell_not_for_type")
)


def fact_from(values: Values) -> BaseFact:
    """Whatever is wrong is told by the name of its column."""
    fields: Values = {}
    for name, value in values.items():
        *outer, last = _PATHS.get(name, name).split(".")
        within = fields
        for part in outer:
            within = within.setdefault(part, {})
        within[last] = value
    try:
        return parse_fact(fields)
    except InputError as error:
        raise InputError(
            *(
                Problem(_PLAINER.get(each.code, each.cause), field=_COLUMNS.get(each.field or "", each.field))
                for each in error.problems
            )
        ) from None


def without(values: Values, *names: str) -> Values:
    return {name: value for name, value in values.items() if name not in names}
