"""What clears each kind of task: a form for one contract, and a page or an action for all of them."""

from typing import NamedTuple


class Remedy(NamedTuple):
    """`one` has the events to enter, and `all` the pages to open, each with the words on its button."""

    advice: str
    one: tuple[tuple[str, str], ...] = ()
    all: tuple[tuple[str, str], ...] = ()


_USAGE = ((("usage", "使用量を入力"),), (("/imports?kind=usage", "使用量を取り込む"),))
_REVIEW = ((("usage", "使用量を訂正"), ("release_bill", "承認する")), _USAGE[1])
_DETAILS = (("change_details", "登録する"),)
_ENGINEERS = "システム担当者にご連絡ください。"
REMEDIES = {
    "approve_termination": Remedy(
        "供給を止める判断なので、1件ずつ確認します。",
        (("terminate?reason=non_payment", "解除を予告"), ("hold", "保留する")),
        (("/contracts?order=oldest", "延滞の一覧"),),
    ),
    "missing_usage": Remedy("使用量を取り込んでから、日次処理を実行します。", *_USAGE),
    "usage_conflict": Remedy("正しい使用量を入れ直してから、日次処理を実行します。", *_USAGE),
    "impossible_usage": Remedy("桁と単位を確かめ、正しい使用量を入れ直します。", *_REVIEW),
    "unusual_bill": Remedy("誤りなら使用量を訂正し、正しければ承認します。", *_REVIEW),
    "missing_figure": Remedy(
        "単価を登録してから、日次処理を実行します。", all=(("/market", "単価の画面へ"),)
    ),
    "subsidy_unknown": Remedy(
        "国の支援があれば単価を、なければ 0 を登録します。",
        all=(("/market?kind=subsidy_by_use", "支援を登録"),),
    ),
    "no_payment_method": Remedy("お客さまに連絡して、支払方法を登録します。", _DETAILS),
    "no_mandate": Remedy("振替口座を登録し直すと、次の振替依頼に入ります。", _DETAILS),
    "debit_failed": Remedy(
        "次の振替日に再び依頼するか、お客さまの入金を待ちます。",
        all=(("/debits?retry=true", "再振替を依頼"),),
    ),
    "debit_outdated": Remedy(
        "銀行に送る前なら、依頼を取り下げて作り直します。", all=(("/debits", "振替の画面へ"),)
    ),
    "debit_unanswered": Remedy(
        "銀行から振替の結果を受け取り、取り込みます。", all=(("/imports?kind=debits", "結果を取り込む"),)
    ),
    "overpayment": Remedy(
        "入金の金額と契約を確かめ、誤りなら記録を訂正します。", (("refund", "返金を入力"),)
    ),
    "mail_refused": Remedy(f"{_ENGINEERS}直ったら「メールを送信」を押します。"),
    "no_reading_day": Remedy(
        "送配電事業者の通知を見て、検針日を登録します。", (("change_reading_day", "登録する"),)
    ),
    "excess_demand": Remedy(
        "お客さまと相談して、契約容量を見直します。", (("change_capacity", "容量を変更"),)
    ),
    "suspense": Remedy("候補を見て、契約に充当するか返金します。", all=(("/suspense", "仮受金へ"),)),
    "refund": Remedy("返金先を確認して、返金を入力します。", (("refund", "返金を入力"),)),
    "pay_refund": Remedy("銀行から送金したら、対応済みにします。"),
    "unprintable": Remedy("宛名や住所を直してから、印刷し直します。", _DETAILS, (("/letters", "郵送へ"),)),
    "check_customer": Remedy("お客さまの情報が正しいか確認します。", _DETAILS),
    "parked": Remedy(f"日次処理のたびに再び試します。続くときは{_ENGINEERS}"),
    "pack_edited": Remedy(_ENGINEERS),
    "publishing": Remedy(_ENGINEERS),
}
