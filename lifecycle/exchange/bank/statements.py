"""Receipts in a table: a list that staff keep, or a bank's own statement, read by what its headings mean."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from lifecycle.basics.messages import Message
from lifecycle.exchange import columns
from lifecycle.exchange.job import ImportJob
from lifecycle.exchange.tables import cells
from lifecycle.exchange.tables.headings import Column
from lifecycle.exchange.tables.sheets import Values

MAX_QUOTED = 100
WITHDRAWAL = Message("withdrawal_left_out")
CANCELLED = Message("cancelled_left_out")
_SUM = "(金?額|金)?"
_DAY = "[おご]?(取り?引き?|取り?扱い?|入出金|入払|振込|計上|起算|受付)?(年月日|日付?|日時)|transactiondate"
_MONEY_IN = f"[おご]?(預け?入れ?|預か?り|入金|受け?入れ?|受け?取り?|入出金){_SUM}|お?(取引|振込)金?額|deposit"
# How the money came, which some banks write before the payer's name.
_KIND = re.compile(r"(\S{0,8}?(振込み?|振替|送金|入金|フリコミ)[0-9]?[ *:]+|振込入金|振込[0-9]?|送金)")
_BALANCE = re.compile("繰越|残高|クリコシ")  # brought or carried forward
_OUT = "(?<!入)出金|払出|引出|^出$|withdraw|^out$"


class Receipt(NamedTuple):
    """`given` are the cells under our own headings, and `values` add what a bank's columns say."""

    line: int
    values: Values
    given: Values


def _quoted(cell: str) -> str:
    """What a payer wrote, which may be anything."""
    if len(written := cells.identifier(cell)) > MAX_QUOTED or "\x00" in written:
        raise ValueError(Message("text_too_long", cell=cells.shown(cell), most=MAX_QUOTED))
    return written


def _remark(cell: str) -> str:
    return " ".join(cells.code(cell).replace("\x00", "").split())[:MAX_QUOTED]


def _yen(cell: str) -> int:
    """A statement may have a dash in the column that does not apply."""
    return 0 if cells.code(cell) == "-" else cells.yen(cell)


_OURS = {
    "date": Column(
        cells.day,
        "入金日 勘定日 取引日 日付",
        like=_DAY,
        repeats=True,
    ),
    "yen": columns.YEN._replace(read=_yen, like=_MONEY_IN),
    "contract": columns.CONTRACT._replace(read=_quoted),
    "supply_point": columns.SUPPLY_POINT,
    "method": Column(columns.METHOD, "入金方法 支払方法 payment_method"),
    "invoice": Column(cells.identifier, "請求番号 お支払番号 支払番号"),
    "payer": Column(_quoted, "振込依頼人 振込依頼人名 依頼人名 振込名義"),
    "ref": columns.REF,
    "note": columns.NOTE,
}
_PATTERNS = {
    "withdrawal": f"[おご]?(引き?出し?|支払い?|出金|払い?出し?|払い?戻し?|引き?落と?し?){_SUM}",
    "balance_after": ".*残高|現在(貸付)?高|balance",
    "in_or_out": "(入出金?|入払い?|受払い?|出入)(区分|種別)",
    "movement_kind": "お?(取引)?(区分|種別|種類)|取引名",
    "cancel_mark": "取消(区分|フラグ)?",
    "statement_id": "(入出金)?明細id|取引id",
    "payer_code": "(振込)?依頼人(コード|番号)",
    "edi": "edi(情報)?",
    "counterparty": "[おご]?(振込)?(依頼人|振込[人元]|入金者|送金人|相手先?|取引先|名義人?)(氏?名)?(カナ)?",
    "particulars": "摘要内容|(詳細|摘要)2",
    "description": "摘要1?|詳細1?|お?(取り?引き?|取り?扱い?|入出金先?)?内容|details|memo",
}
COLUMNS = _OURS | {
    name: Column(_remark, units="円", like=like, repeats=True) for name, like in _PATTERNS.items()
}


def receipts(job: ImportJob) -> Iterator[Receipt]:
    with job.sheet(COLUMNS) as sheet:
        payers = ("payer", "counterparty", "particulars", "description")
        sheet.require("date", "yen")
        if not sheet.places.keys() & payers:
            sheet.require(("contract", "supply_point", "payer"))
        sheet.may_have_totals = bool(sheet.places.keys() & {"withdrawal", "balance_after"})
        yield from filter(None, job.rows(sheet, partial(_receipt, job)))


def _receipt(job: ImportJob, line: int, row: Values) -> Receipt | None:
    given = {name: value for name, value in row.items() if name in _OURS}
    if why := _why_left_out(row):
        job.note(line, why)
        return None
    description = row.get("description", "")
    if "balance_after" in row and not row.get("yen") and ("date" not in row or _BALANCE.search(description)):
        return None
    named = description[kind.end() :] if (kind := _KIND.match(description)) else description
    banks = {
        "payer": row.get("counterparty") or row.get("particulars") or named.strip() or description,
        "ref": row.get("statement_id"),
        "edi": row.get("edi"),
        "payer_code": row.get("payer_code", "").lstrip("0"),
    }
    if "contract" in row and "counterparty" not in row:
        del banks["payer"]  # in a list that staff keep, a description is their own words
    return Receipt(
        line, given | {name: value for name, value in banks.items() if value and name not in given}, given
    )


def _why_left_out(row: Values) -> str | None:
    yen, kind, way = row.get("yen", 0), row.get("movement_kind", "").lower(), row.get("in_or_out", "").lower()
    if re.search("取消|組戻", kind + way) or re.search("取消|^1$", row.get("cancel_mark", "")):
        return CANCELLED
    if re.search(f"{_OUT}|支払|^2$", way) or re.search(_OUT, kind):
        return WITHDRAWAL
    if not yen and re.search("[1-9]", row.get("withdrawal", "")):
        return WITHDRAWAL
    # Against a contract, these are more likely a reversal and the customer's own payment.
    is_banks = not row.keys() & {"contract", "supply_point"}
    return WITHDRAWAL if is_banks and (yen < 0 or "支払" in kind) else None
