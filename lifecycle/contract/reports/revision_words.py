"""How each key of a rule reads in a notice of revision. Keys that bind no running contract are left out."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from lifecycle.basics.grid import AREA_NAMES
from lifecycle.basics.money import show_percent
from lifecycle.contract.core import words
from lifecycle.terms import adjustments, charges, offers, procedures
from lifecycle.terms.invoice_fees import InvoiceFee
from lifecycle.terms.rule import Rule

NOT_STATED = "定めなし"
# A pattern for a figure, the words for false and for true, the words for each code, or a function.
Wording = str | tuple[str, str] | Mapping[str, str] | Callable[[Any], str]

_TIMINGS = {
    "same_day": "お申し出の当日",
    "next_month": "お申し出の翌月1日",
    "current_reading_period": "お申し出の日を含む検針期間の初日",
    "reading_day_on_or_after": "お申し出の日以降の最初の検針日",
    "next_reading_day": "お申し出の後の最初の検針日",
    "next_months_reading_day": "お申し出の翌月の検針日",
    "never": "途中では外せません",
}
_YES_NO = ("なし", "あり")
_TAX = ("の消費税", {"taxable": "税込", "outside": "対象外"})
_FEE: dict[str, tuple[str, Wording]] = {"yen": ("", "¥{:,}"), "tax": _TAX}


def _annual_rate(rate: Decimal | str) -> str:
    return f"年{show_percent(rate)}" if isinstance(rate, Decimal) else "法定利率"


def _plan_changes(plans: bool | tuple[str, ...]) -> str:
    return f"{'、'.join(plans)}への変更に限りあり" if plans and plans is not True else _YES_NO[bool(plans)]


# For each shape: the words that follow the rule's name, and the wording of the value.
ITEMS: dict[type[Rule], dict[str, tuple[str, Wording]]] = {
    offers.Term: {
        "months": ("の長さ", "{}か月"),
        "ends": (
            "の満了日",
            {
                "that_day": "経過する日",
                "month_end": "その月の末日",
                "year_end": "その年の末日",
                "fiscal_year_end": "その年度の末日",
            },
        ),
        "renews_for_months": ("の更新後の長さ", "{}か月"),
        "on_plan_change": (
            "のプラン変更時の扱い",
            {
                "keep": "引き継ぐ",
                "restart": "数え直す",
                "restart_counting_first_month": "変更の月から数え直す",
            },
        ),
        "cancel_days_before": ("を更新しない場合のお申し出の期限", "満了日の{}日前"),
    },
    offers.Fee: _FEE,
    procedures.AdminFee: {
        **_FEE,
        "owed_from": ("が発生する時点", {"supply_start": "供給の開始", "formation": "ご契約の成立"}),
    },
    procedures.DunningFee: {**_FEE, "on_fees_alone": ("（手数料と利息だけのご請求の督促）", _YES_NO)},
    procedures.Document: _FEE,
    InvoiceFee: {
        **_FEE,
        "channels": ("がかかる請求書の送付方法", {"post": "郵送", "email": "電子メール"}),
        "payment_methods": ("がかかるお支払い方法", words.PAYMENT_METHODS),
    },
    offers.CancellationFee: {
        **_FEE,
        "owed_for": ("がかかる終了の理由", words.END_CAUSES),
        "within": ("がかかる期間", {"minimum_term": "最低利用期間中", "term": "契約期間中"}),
        "free_months": ("がかからない月", "{}か月目"),
        "free_on_last_day": ("（契約期間の末日での終了時）", ("あり", "なし")),
        "on_plan_change": ("（プラン変更時）", _plan_changes),
    },
    offers.Lock: {"months": ("を変更できない期間", "{}か月")},
    offers.Fallback: {"plan": ("の条件を満たさなかった場合の精算プラン", "{}")},
    offers.Link: {"becomes": ("が終了した後のプラン", "{}"), "starts": ("が終了した場合の変更日", _TIMINGS)},
    offers.Option: {
        "payment_methods": ("の対象となるお支払い方法", words.PAYMENT_METHODS),
        "stops": ("を外す場合の終了時期", _TIMINGS),
        "lapses": ("の条件を満たさなくなった場合の終了時期", _TIMINGS),
        "same_as_service": (
            "で連携サービスと同じであることを要する事項",
            {"holder": "ご契約名義", "payment_method": "お支払い方法"},
        ),
        "ends_with": ("が連携サービスとともに終了する定め", lambda service: "あり"),
        "can_be_rerated": ("の条件を満たさなかった場合の精算", _YES_NO),
    },
    offers.Commitment: {
        "periods": ("の適用期間", "{}か月"),
        "yen": ("の解約手数料", "¥{:,}"),
        "tax": ("の解約手数料の消費税", _TAX[1]),
        "free_periods": ("の解約手数料がかからない月", "{}か月目"),
        "owed_for": ("の解約手数料がかかる終了の理由", words.END_CAUSES),
        "outlasts_option": ("を外した後の、残りの期間の解約手数料", _YES_NO),
    },
    offers.Clawback: {"months": ("の返還を要する期間", "{}か月"), "tax": ("の返還額の消費税", _TAX[1])},
    offers.AddOn: {
        "tax": _TAX,
        "outlives_supply": ("の供給終了後の継続", _YES_NO),
        "offer_ends_when_dropped": ("を解約して付け直した場合の特典", ("継続", "終了")),
    },
    charges.Proration: {
        "tiers": ("での電力量区分の日割り", _YES_NO),
        "not_with_included_kwh_in": ("を電力量込みの固定料金に行わないエリア", AREA_NAMES),
    },
    adjustments.SurchargeBasis: {
        "whole_block": ("の対象", ("ご使用量", "最低料金分の電力量を下限とするご使用量"))
    },
    procedures.Arrival: {"post_within_days": ("が届いたとみなす日", "発送の{}日後")},
    procedures.PaymentMethodDeadline: {"months": ("の登録期限", "お申込みから{}か月")},
    procedures.StandingPayment: {"methods": ("としてご登録いただけるもの", words.PAYMENT_METHODS)},
    procedures.Allocation: {"payer_may_name_invoice": ("の充当先", ("古いご請求から", "ご指定のご請求"))},
    procedures.DeclinedCard: {"days": ("ができなかった場合の支払期日", "その{}日後")},
    procedures.AdjustmentNotice: {
        "instalments": ("を分割する場合の事前のお知らせ", _YES_NO),
        "settings": ("の改定を事前にお知らせする数値", lambda names: "、".join(names.values()) or NOT_STATED),
    },
    procedures.PlanChange: {
        "starts": ("の適用開始日", _TIMINGS),
        "cutoff_day": ("の受付の締切", "毎月{}日"),
        "call_off_days_before": ("の取消しの期限", "適用開始の{}日前"),
        "size_on_agreed_day": ("のうち契約容量の変更日の協議", _YES_NO),
    },
    procedures.HolderChange: {
        "transfer": ("", {"never": "不可", "without_arrears": "未払いがなければ可"}),
        "with_linked_services": ("に伴う連携サービスの譲渡", ("不要", "必要")),
    },
    procedures.Cancellation: {
        "notice_business_days": ("のお申し出の期限", lambda days: f"{days}営業日前" if days else "当日"),
        "past_end": ("（過去の日のご指定）", {"refused": "不可", "ends_on_receipt": "受付日に終了"}),
    },
    procedures.Revision: {"objection_days": ("への異議のお申し出の期限", "実施日の{}日前")},
    procedures.WorksSettlement: {"within_months": ("の精算の対象となる期間", "{}か月")},
    procedures.Termination: {
        "notice_days": ("の予告日数", lambda days: f"{days}日" if days else NOT_STATED),
        "notice_months": ("の予告月数", lambda months: f"{months}か月" if months else NOT_STATED),
        "by_post": ("の予告の方法", ("ご登録の方法", "郵送")),
        "overdue_days": ("の対象となるお支払いの遅れ", "支払期日の{}日後から"),
        "accelerates_debts": ("に伴う支払期日の繰上げ", _YES_NO),
        "inquiry_days": ("の前の照会への回答期間", "{}日"),
    },
    procedures.Suspension: {"without_warning": ("を予告なく行う場合", words.SUSPENSION_CAUSES)},
    procedures.Invoicing: {
        "period": ("の算定期間", {"reading": "検針日から次の検針日の前日まで", "calendar_month": "暦月"}),
        "months_after": ("の請求月", "ご使用月の{}か月後"),
        "fees_alone": ("と手数料のご請求", ("合わせて請求", "別に請求")),
    },
    procedures.AgreedUsage: {"replacement_meter_days": ("に取替後の計量値を使うための日数", "{}日以上")},
    procedures.DueDate: {
        "days": ("", "ご請求の{}日後"),
        "counts_from": ("の起算日", {"issue": "請求日", "reading_day": "検針日"}),
        "late_after_days": ("を請求日から数えるご請求の遅れ", "検針日から{}日超"),
        "next_business_day": ("が金融機関の休業日の場合", ("その日のまま", "翌営業日")),
    },
    procedures.LateInterest: {
        "annual_rate": ("の利率", _annual_rate),
        "counts_payment_day": ("を計算する期間", ("お支払いの前日まで", "お支払いの日まで")),
        "grace_days": ("をいただかない期間", lambda days: f"支払期日から{days}日" if days else "なし"),
        "on_electricity_alone": ("の対象となる料金", ("すべての料金", "電気料金のみ")),
        "net_of_tax_and_surcharge": ("の対象額", ("ご請求額の全額", "消費税と再エネ賦課金を除いた額")),
    },
    procedures.Evasion: {
        "multiple": ("", "免れた額の{}倍"),
        "plus_amount_evaded": ("とは別の、免れた額のご請求", _YES_NO),
    },
    procedures.Deposit: {"at_most": ("の上限", "¥{:,}")},
    procedures.SurchargeReduction: {
        "starts": (
            "の開始",
            {"current_reading_period": "お申し出の検針期間から", "next_april": "次の4月の検針日から"},
        )
    },
    procedures.Disclosure: {
        "payment_methods": ("お支払い方法", "{}"),
        "power_source": ("電源構成", "{}"),
        "limits_on_use": ("ご使用の制限", "{}"),
    },
}
# The tables that bind every contract, with the name by which a customer knows each.
TABLES = {
    "proration": "日割り計算",
    "surcharge": "再エネ賦課金",
    "invoicing": "電気料金",
    "due_date": "支払期日",
    "standing_payment": "お支払い方法",
    "allocation": "ご入金",
    "declined_card": "カード決済",
    "adjustment_notice": "調整額",
    "late_interest": "延滞利息",
    "dunning_fee": "督促手数料",
    "slip_fee": "払込手数料",
    "plan_change": "プラン変更",
    "holder_change": "ご契約の譲渡",
    "cancellation": "解約",
    "revision": "改定",
    "suspension": "供給の停止",
    "arrival": "郵送のお知らせ",
    "payment_method_deadline": "お支払い方法",
    "agreed_usage": "使用量の協定",
    "evasion": "違約金",
    "works": "工事費",
    "deposit": "預託金",
    "surcharge_reduction": "再エネ賦課金の減免",
    "disclosure": "",
}


def worded(value: object, wording: Wording) -> str:
    if value is None:
        return NOT_STATED
    if callable(wording):
        return wording(value)
    if isinstance(value, tuple):
        return "、".join(worded(each, wording) for each in value) or NOT_STATED
    if isinstance(wording, str):
        return wording.format(value)
    return wording[bool(value)] if isinstance(wording, tuple) else wording[str(value)]
