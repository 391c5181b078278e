"""The console's Japanese for events, fields and codes. A key with a type before it is for that type alone."""

from collections.abc import Sequence

from pydantic_core import ErrorDetails

from lifecycle.api.contracts import FACT_TYPES, GROUPS, group_of, words
from lifecycle.basics.errors import cause_in
from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.messages import in_japanese

EVENTS = {type: kind.title for type, kind in FACT_TYPES.items()}
_NOT_IN_THE_MENU = ("apply", "adopt", "void", "notice_dispatched", "debit_failed")
LIKELY_EVENTS = {
    "applied": ("accept", "reject", "withdraw"),
    "switching": ("matched", "switch_failed", "withdraw"),
    "scheduled": ("reschedule_start", "change_details", "withdraw"),
    "active": ("payment", "change_plan", "change_details", "move_house", "cancel"),
    "suspended": ("resume", "payment", "cancel"),
    "terminated": ("payment", "usage", "refund", "write_off"),
    "closed": ("issue_document",),
    "rejected": (),
    "withdrawn": (),
    "cooled_off": (),
}
_FIELDS = {
    "date": "発生日", "ref": "管理番号", "note": "メモ", "plan": "プラン", "reading_day": "検針日",
    "period": "算定期間の初日",
    "area": "エリア", "route": "開始の方法", "channel": "申込経路", "contact": "通知の方法",
    "wanted": "開始希望日", "options": "オプション", "option": "オプション", "corporate": "法人",
    "supply_point": "供給地点特定番号", "amperes": "契約電流（A）", "kva": "契約容量（kVA）",
    "kw": "契約電力（kW）", "power_factor": "力率（%）", "breaker.amperes": "主開閉器の定格（A）",
    "wiring": "配線方式", "heaters": "電熱器（kW）", "with_capacitor": "コンデンサあり（kW）",
    "without_capacitor": "コンデンサなし（kW）", "fixed": "基本料金（円）", "per_kwh": "電力量単価（円）",
    "tiers": "段階別の単価", "included_kwh": "基本料金に含むkWh", "name": "氏名・名称", "kana": "フリガナ",
    "postal_code": "郵便番号", "address": "住所", "email": "メールアドレス", "phone": "電話番号",
    "bank": "金融機関コード", "branch": "支店コード", "type": "預金種目", "number": "口座番号",
    "holder_kana": "口座名義（カナ）", "age": "年齢", "payment_method": "支払方法",
    "moved_from": "引越し前の契約番号",
    "left_on": "以前の供給最終日", "surcharge_reduction": "賦課金の減免率",
    "cancellation_fee": "解約手数料（円）", "dunning_fee": "督促手数料（円）",
    "objection_days": "異議の期限（日）", "settings": "この契約だけの設定", "supply_start": "供給開始日",
    "applied": "申込日", "plan_start": "プラン適用開始日", "option_starts": "オプションの開始日",
    "discounted_so_far": "これまでの割引額", "meter_exchange": "計器の取替えあり", "start": "開始日",
    "notice": "通知のキー", "kind": "種類", "sent": "消印の日", "service": "サービス",
    "since": "さかのぼる日", "how": "変更の理由", "share": "減免率", "effective": "改定日",
    "changes": "改定の内容", "from": "期間の初日", "to": "期間の末日", "kwh": "使用量（kWh）",
    "bands": "時間帯別の使用量", "profile": "毎日同じ30分値", "half_hours": "日別の30分値",
    "max_kw": "最大需要電力（kW）", "method": "方法", "days": "基準の日数",
    "error_percent": "計器の誤差（%）", "loads": "負荷設備", "adjustment": "調整の種類", "month": "請求月",
    "bills": "分割の回数", "yen": "金額（円）", "due": "支払期日", "old_number": "旧システムの請求番号",
    "final": "最後の請求",
    "invoice": "請求番号", "payment": "入金の記録番号", "document": "書面", "extra": "項目", "tax": "消費税",
    "parts": "分割の予定", "reason": "理由", "until": "保留の末日", "cause": "理由", "end": "供給最終日",
    "contract": "契約番号", "new_start": "他社の供給開始日", "large": "大規模な廃止", "fact": "記録番号",
    "invoices": "請求番号", "place": "ご使用場所", "customer_id": "契約者ID", "first_month": "変更する検針月",
    "reading": "次回の検針日", "along_with": "同時に変更する連携サービス",
    "present_retailer": "切替前の小売電気事業者", "present_number": "切替前のお客さま番号",
    "change_capacity start": "協議した変更日",
    "notice_dispatched channel": "発送の方法", "payment date": "入金日", "apply date": "申込日",
}  # fmt: skip
_HINTS = {
    "reading_day": "毎月の基準日（1〜31）", "supply_point": "22桁",
    "contact": "メールはお客さまの同意があるときだけ", "area": "空欄なら供給地点から判定",
    "share": "0.8 のように。0 で取りやめ", "surcharge_reduction": "0.8 のように",
    "tiers": "1行に「上限kWh 単価」。最後の段は「- 単価」",
    "parts": "1行に「2025-01-31 5000」のように期日と金額", "loads": "1行に「kW 使用時間」",
    "bands": "1行に「night 120」のように時間帯とkWh", "settings": "1行に「名前 値」",
    "option_starts": "1行に「オプション名 2024-04-01」", "discounted_so_far": "1行に「オプション名 金額」",
    "profile": "0時からの48個", "half_hours": "1日1行、各48個", "changes": "1行に1項目",
    "month": "2024-12 のように", "bills": "0 なら請求しません", "note": "個人情報とともに消去されます",
    "payment": "空欄なら最新の入金", "sent": "空欄なら発生日", "terminate end": "空欄なら最も早い日",
    "close_business end": "空欄なら最も早い日", "payment invoice": "空欄なら古い請求から充当",
    "extend_due invoice": "空欄なら最も古い未払い", "write_off invoice": "空欄ならすべて",
    "agree_instalments invoice": "空欄ならすべて", "refund yen": "空欄なら過入金の全額",
    "waive yen": "空欄なら未払いの全額", "hold until": "空欄なら無期限",
    "place": "住所と異なるときだけ", "customer_id": "同じお客さまの別の契約があるときだけ",
    "to.contract": "空欄なら自動で採番", "cancel reason": "通常の解約は指定なし",
    "apply reading_day": "毎月の基準日（1〜31）。不明なら空欄", "first_month": "空欄なら次の検針から",
    "card_declined invoice": "空欄なら最新の未払い", "card_declined due": "空欄なら約款のとおり",
    "change_capacity start": "空欄なら約款のとおり", "along_with": "1行に1つ。光回線なら hikari",
}  # fmt: skip
CHOICES = {
    **words.ENTRY_KINDS, **words.SUSPENSION_CAUSES, **words.END_CAUSES, **words.HOLD_REASONS,
    **words.PAYMENT_METHODS, **words.CHANNELS, **AREA_NAMES,
    "switch": "他社からの切替", "move_in": "入居", "web": "ウェブ", "mail": "郵送", "door": "訪問販売",
    "phone": "電話勧誘", "single_100": "単相2線 100V", "single_200": "単相 200V・単相3線",
    "three_phase": "三相 200V", "ordinary": "普通", "current": "当座", "succession": "承継（相続・合併）",
    "how transfer": "譲渡", "previous_month": "前月の実績", "same_month_last_year": "前年同月の実績",
    "previous_three_months": "前3か月の実績", "replacement_meter": "取替後の計器",
    "reference_meter": "参考計器", "meter_error": "計器の誤差率", "load": "負荷設備と使用時間",
    "procurement": "調達調整", "true_up": "容量拠出金の精算", "taxable": "課税", "outside": "対象外",
    "gas": "ガス", "hikari": "光回線", "external": "電気料金（他システム）",
    "tax_reserve": "納税準備", "type other": "その他",
}  # fmt: skip
_SECTIONS = {
    "customer": "お客さま",
    "customer.bank_account": "振替口座",
    "prices": "個別の料金",
    "to": "転居先",
}
_RARELY_USED = (
    "moved_from",
    "ref", "power_factor", "breaker", "equipment", "age", "left_on", "surcharge_reduction",
    "cancellation_fee", "dunning_fee", "objection_days", "settings", "option_starts", "discounted_so_far",
    "profile", "half_hours",
)  # fmt: skip
RARE = "その他の項目"
FOLDED = (RARE, "振替口座", "個別の料金")
TASKS = {
    "mail_refused": "メールの送信拒否", "rewound": "時計の誤りの後始末",
    "approve_termination": "解除の判断", "missing_usage": "使用量の不足", "usage_conflict": "使用量の不整合",
    "impossible_usage": "ありえない使用量", "unusual_bill": "請求の確認",
    "missing_figure": "単価の不足", "no_payment_method": "支払方法の未登録", "refund": "過入金の返金",
    "pay_refund": "返金の送金", "groundless_termination": "供給終了の見直し", "moot_fact": "効力を失った記録",
    "parked": "処理の保留", "pack_edited": "約款データの変更", "unprintable": "印刷できない通知",
    "suspense": "仮受金", "no_mandate": "振替口座の不備", "revision_late": "改定通知の遅れ",
    "publishing": "改定通知の中断", "closure_not_notified": "廃止予告の漏れ", "debit_failed": "振替不能",
    "refund_reversed": "返金の取消し", "relief_reduced": "猶予・免除の縮小",
    "subsidy_unknown": "国の支援が未登録",
    "debit_outdated": "依頼済み振替の見直し", "check_customer": "お客さま情報の確認",
    "check_new_home": "転居先の契約の確認", "debit_unanswered": "振替結果の未取込み",
    "overpayment": "多額の過入金", "no_reading_day": "検針日の未登録", "excess_demand": "契約容量の超過",
}  # fmt: skip
DEADLINES = {"application": "承諾待ち", "start": "供給開始", "leaving": "解約", "termination": "解除"}
DELIVERY = words.DELIVERY
HEALTH_PROBLEMS = {
    "run_overdue": "日次処理が遅れています。",
    "email_stuck": "送れていないメールがあります。",
    "post_stuck": "投函されていない郵送物があります。",
    "contracts_parked": "エラーで日次処理を保留している契約があります。",
    "pack_blocked": "約款データを適用できず、日次処理を止めています。",
    "mail_refused": "メールサーバーが送信を断っています。システム担当者にご連絡ください。",
    "clock_ahead": "サーバーの日付が最後の処理日から大きく進んでいるため、登録と日次処理を止めています。",
    "worked_past_today": "今日より先の日付で処理された契約があります。システム担当者にご連絡ください。",
    "wrong_deployment": "設定フォルダーが台帳のものと違うため、登録を止めています。",
    "empty_book": "台帳が空です。開いた台帳が正しいかご確認ください。",
}
SAFEGUARDS = {
    "review_bills": "異常な請求の保留", "review_figures": "単価の確認", "late_invoices": "遅れた請求書の猶予",
    "own_issuer": "発行者名の確認", "recipient_name": "宛名の確認", "clock": "日付の確認",
    "last_bill": "最後の請求の確認", "invoice_copies": "請求書の控えの保存",
}  # fmt: skip
ERRORS = {
    403: "この操作はできません。閲覧のみの権限か、画面が古くなっています。",
    404: "見つかりません。",
    409: "現在の状況では、この操作はできません。",
    413: "送信された内容が大きすぎます。",
    500: "エラーが起きたため、処理を中断しました。もう一度お試しいただき、続くときは担当者にご連絡ください。",
    503: "データベースに接続できません。しばらくしてからお試しください。",
}


def _look_up(table: dict[str, str], type: str, name: str) -> str | None:
    return table.get(f"{type} {name}") or table.get(name) or table.get(name.rpartition(".")[2])


def field_label(type: str, name: str) -> str:
    return _look_up(_FIELDS, type, name) or name


def field_hint(type: str, name: str) -> str:
    return _look_up(_HINTS, type, name) or ""


def choice_label(type: str, key: str, value: str) -> str:
    return (
        _look_up(words.NOTICES if (type, key) == ("notice_arrived", "kind") else CHOICES, key, value) or value
    )


def section_of(name: str) -> str:
    if name.partition(".")[0] in _RARELY_USED:
        return RARE
    return _SECTIONS.get(name.rpartition(".")[0], "")


def cause_of(error: ErrorDetails) -> str:
    return in_japanese(cause_in(error))


def menu(types: Sequence[str]) -> dict[str, list[str]]:
    """Those types of event, under their groups' names."""
    groups = {
        name: [each for each in types if group_of(each) == group and each not in _NOT_IN_THE_MENU]
        for group, name in GROUPS.items()
    }
    return {name: listed for name, listed in groups.items() if listed}
