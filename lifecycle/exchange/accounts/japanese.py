"""An export's headings and codes in Japanese, for the staff who open it in a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from lifecycle.basics.grid import AREA_NAMES
from lifecycle.contract.core import words
from lifecycle.exchange.accounts.lists import Table

HEADINGS = {
    "contract": "契約番号", "date": "日付", "posted": "記帳日", "kind": "種類", "label": "名称",
    "tax": "課税区分", "tax_percent": "税率", "reversal": "取消し", "source": "根拠", "channel": "方法",
    "status": "状況", "dispatched": "発送日", "subject": "件名", "name": "氏名", "state": "状態",
    "not_invoiced": "未請求", "not_due": "期日前", "overdue_1_30": "延滞1〜30日",
    "overdue_31_60": "延滞31〜60日", "overdue_61_90": "延滞61〜90日", "overdue_91_on": "延滞91日以上",
    "credit": "過入金", "balance": "残高", "debit": "借方", "description": "摘要", "area": "エリア",
    "supply_point": "供給地点特定番号", "action": "申請", "day": "適用日", "called_off": "取下げ",
    "route": "開始の方法", "capacity": "契約容量", "kana": "フリガナ", "postal_code": "郵便番号",
    "address": "住所", "phone": "電話番号", "yen": "金額", "pack": "約款", "plan": "プラン",
    "reading_day": "検針日", "amperes": "契約電流", "kva": "契約容量", "kw": "契約電力",
    "options": "オプション", "supply_start": "供給開始日", "last_supply_day": "供給最終日",
    "term_end": "契約期間の満了日", "billed_through": "請求済み最終日", "contact": "連絡方法",
    "payment_method": "支払方法", "customer_id": "契約者ID", "email": "メールアドレス", "place": "使用場所",
    "from": "開始日", "to": "終了日", "kwh": "使用量", "bill_yen": "電気料金", "line": "行", "code": "コード",
    "amount": "内訳金額", "working": "計算", "present_retailer": "現小売電気事業者",
    "present_number": "現お客さま番号",
}  # fmt: skip
_CODES: dict[str, Mapping[Any, str]] = {
    "kind": words.ENTRY_KINDS | words.NOTICES,
    "tax": {"taxable": "課税", "outside": "対象外"},
    "reversal": {0: "", 1: "取消し"},
    "channel": words.CHANNELS,
    "contact": words.CHANNELS,
    "payment_method": words.PAYMENT_METHODS,
    "status": words.DELIVERY,
    "state": words.STATES,
    "area": AREA_NAMES,
    "action": {"start": "供給開始", "end": "供給終了", "capacity": "容量変更"},
    "called_off": {0: "", 1: "取下げ"},
    "route": {"switch": "他社からの切替", "move_in": "入居"},
}


def translated(table: Table) -> Table:
    names = list(map(str, next(table)))
    headings = HEADINGS | ({"credit": "貸方"} if "debit" in names else {})
    yield [headings.get(name, name) for name in names]
    codes = [_CODES.get(name, {}) for name in names]
    for row in table:
        yield [known.get(cell, cell) for known, cell in zip(codes, row, strict=True)]
