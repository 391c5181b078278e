import re
from datetime import date
from functools import cache
from typing import get_args

import pytest
from msgspec.structs import replace

from lifecycle.basics.errors import InputError
from lifecycle.contract.core import words
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import (
    Details,
    Entry,
    Invoice,
    InvoiceLine,
    Notice,
    NoticeKind,
    Returned,
    Sentence,
    SentenceCode,
    Sum,
    TaxTotal,
)
from lifecycle.letters.issuer import SAMPLE_ISSUER, Issuer
from lifecycle.letters.markup import parse
from tests.billing.support import rulebook
from tests.letters.support import (
    APPLICATIONS,
    Story,
    applying,
    billed,
    joining,
    on,
    render,
    shipped_renderer,
    usage,
)

TODAY, DAY, DEADLINE, UNTIL = date(2024, 12, 10), date(2025, 1, 31), date(2025, 1, 16), date(2026, 1, 31)
SUMS = (Sum("請求番号 1", date(2024, 11, 30), 8000), Sum("請求番号 2", date(2024, 12, 5), 1234))
BILL = Sum("電気料金", DAY, 8599, since=TODAY, kwh=260)
CHANGES = ("2025-02-01 から基本料金を ¥1,000 に改めます。",)
INVOICE = Invoice(
    "invoice-3",
    TODAY,
    "",
    "",
    number="3",
    due=DAY,
    yen=11_039,
    lines=(InvoiceLine("a", TODAY, "電気料金", 11_000, 10), InvoiceLine("b", TODAY, "延滞利息", 39)),
    taxes=(TaxTotal(10, 11_000, 1000),),
    outside_tax=39,
)
CORRECTED = replace(INVOICE, key="invoice-4", number="4", corrects="3", yen=-500)

# Each way in which a kind of notice is used, and something that its text must then say.
CASES = [
    ("pre_contract", {}, "お申込日：2024年10月1日"),
    ("contract", {}, "ご契約日：2024年10月2日"),
    ("rejection", {"cause": "rejected"}, "お受けできませんでした"),
    ("rejection", {"cause": "switch_failed"}, "切替手続が整わなかった"),
    ("supply_start", {"day": DAY, "subject": "見本プラン"}, "供給開始日：2025年1月31日"),
    ("cooling_off", {}, "供給は開始しません"),
    ("cooling_off", {"day": DAY, "sums": (Sum("返金", TODAY, 5000),)}, "返金 …… 5,000円"),
    ("plan_change", {"cause": "called_off", "subject": "見本プラン"}, "引き続き「見本プラン」"),
    (
        "plan_change",
        {"cause": "requested", "subject": "新", "day": DAY, "deadline": DEADLINE},
        "2025年1月16日",
    ),
    ("plan_change", {"cause": "capacity", "subject": "新", "day": DAY, "sums": SUMS}, "8,000円"),
    ("plan_change", {"cause": "linked_service", "subject": "新", "day": DAY}, "連携サービス"),
    ("plan_change", {"cause": "disqualified", "subject": "新", "day": DAY}, "さかのぼって"),
    ("option_change", {"cause": "added", "subject": "割引", "day": DAY}, "2025年1月31日から適用"),
    ("option_change", {"cause": "added", "subject": "割引"}, "供給開始に合わせて"),
    ("option_change", {"cause": "removed", "subject": "割引", "day": DAY}, "2025年1月31日をもって終了"),
    ("option_change", {"cause": "removed", "subject": "割引"}, "お申込みを取り消しました"),
    (
        "option_change",
        {"cause": "disqualified", "subject": "割引", "day": DAY},
        "2025年1月31日にさかのぼって",
    ),
    ("details_change", {"changes": CHANGES}, "・2025年2月1日から基本料金を 1,000円に改めます。"),
    ("renewal", {"day": DAY, "until": UNTIL, "deadline": DEADLINE}, "お申し出の期限：2025年1月16日"),
    ("renewal", {"subject": "割引", "day": DAY, "until": UNTIL}, "2026年1月31日まで"),
    ("revision", {"day": DAY}, "当社が公表する"),
    ("revision", {"day": DAY, "deadline": DEADLINE, "changes": CHANGES}, "お申し出の期限：2025年1月16日"),
    ("invoice", {"invoices": ("invoice-3",), "balance": 20_000}, "現在で20,000円"),
    ("correction", {"invoices": ("invoice-4",), "balance": -500}, "500円をお預かり"),
    ("correction", {"sums": SUMS, "balance": 9234}, "差引 …… +9,234円"),
    ("correction", {"changes": CHANGES, "balance": 0}, "残高はありません"),
    ("payment_reminder", {"sums": SUMS, "changes": CHANGES}, "合計 …… 9,234円"),
    ("payment_failed", {"cause": "debit", "day": DAY, "sums": SUMS}, "2025年1月31日の口座振替ができません"),
    ("payment_failed", {"cause": "card", "day": DAY, "sums": SUMS}, "カードの有効期限"),
    ("payment_plan", {"sums": SUMS}, "1,234円 ｜ 支払期日 2024年12月5日"),
    ("termination_warning", {"cause": "non_payment", "day": DAY, "sums": SUMS}, "解除を取りやめます"),
    *(("termination_warning", {"cause": cause, "day": DAY}, "特定小売供給") for cause in words.END_CAUSES),
    *(("termination_withdrawn", {"cause": cause}, "取りやめます") for cause in ("paid", "hold", "withdrawn")),
    *(("suspension_warning", {"cause": cause}, said) for cause, said in words.SUSPENSION_CAUSES.items()),
    ("suspension", {"cause": "hazard", "day": DAY}, "停止日：2025年1月31日"),
    ("resumption", {"day": DAY}, "再開日：2025年1月31日"),
    ("vacancy_inquiry", {"deadline": DEADLINE}, "ご回答の期限：2025年1月16日"),
    ("vacancy_inquiry", {}, "お早めに"),
    ("cancellation", {"cause": "cancelled"}, "取下げ"),
    ("cancellation", {"cause": "rebuild", "day": DAY, "sums": SUMS}, "終了の理由：建替え"),
    ("final_statement", {"day": DAY, "sums": SUMS, "balance": 9234}, "残額 …… 9,234円"),
    ("final_statement", {"day": DAY, "balance": -700}, "ご返金する額 …… 700円"),
    (
        "credit_note",
        {"day": DAY, "returns": (Returned("3", INVOICE.lines, INVOICE.taxes),)},
        "消費税等 1,000円",
    ),
    ("final_statement", {"day": DAY, "balance": 0}, "すべて完了"),
    ("cancellation", {"cause": "moving_with_us", "day": DAY, "subject": "C-2"}, "転居先のご契約番号：C-2"),
    ("receipt", {"sums": SUMS}, "合計（税込） …… 9,234円"),
    ("payment_certificate", {"day": TODAY, "until": DAY}, "お支払いはありません"),
    ("usage_history", {"day": TODAY, "until": DAY, "sums": (BILL, BILL)}, "520kWh"),
    ("extra", {"subject": "見本手数料", "day": DAY, "sums": SUMS}, "次の金額を申し受けます"),
    ("contract_copy", {}, "2024年12月10日現在のご契約"),
]


@cache
def joined(pack):
    return Story(pack, *joining(pack))


def text_of(pack, kind, details, **given):
    summary = joined(pack).last("contract")[0].details.summary
    source = "約款 第1条・一部仮定 (pack, 2024-04-01)"
    notice = Notice("key", TODAY, source, "", kind, "post", Details(summary=summary, **details))
    return render(notice, [INVOICE, CORRECTED], joined(pack).rules, **given)


def boxes(body):
    return "\n".join(re.findall(r"^┏.*?^┗", body, flags=re.S | re.M))


def test_the_cases_cover_every_kind():
    assert {kind for kind, _, _ in CASES} | {"copy"} == set(get_args(NoticeKind))


@pytest.mark.parametrize("pack", APPLICATIONS)
def test_every_kind_says_what_it_is_about_and_nothing_meant_for_programs(pack):
    for kind, details, said in CASES:
        subject, body = text_of(pack, kind, details)
        assert subject and said in body, kind
        assert "見本　太郎 様" in body and "0120-000-000" in body and "根拠：約款 第1条\n" in body
        assert not re.search(r"None|[{}]|\n\n\n|[a-z]_[a-z]|仮定|¥|20\d\d-\d\d", subject + body), body
        assert not re.search(r".[■◇◆┏┗]|：\n(?!・)", body), body


def test_every_kind_does_without_a_supply_point_a_customer_and_the_issuers_optional_details():
    bare = Issuer(**SAMPLE_ISSUER.model_dump(exclude={"email", "url", "payment_instructions"}))
    for kind, details, said in CASES:
        body = text_of("eneos", kind, details, supply_point=None, customer=Customer(), issuer=bare).body
        assert body.startswith("ご契約者さま\n") and said in body
        assert "供給地点特定番号：" not in body


DISCLOSED = {
    "eo": [
        "最低利用期間は、開始日から、その翌月を1か月目として12か月目の末日まで",
        "年14.5%の延滞利息を、支払期日の翌日からお支払日の前日まで",
        "支払期日から10日以内のお支払いにはかかりません",
        "毎月25日を過ぎたお申し出",
        "当社の判断（1か月前までに予告します）",
        "照会が届いてから3日以内",
        "供給開始時に3,300円（税込）。「事務手数料解約精算金無料キャンペーン」が適用される場合は無料",
        "最初の12か月分の料金から、550円",
        "免れた額に加えて、その2倍",
        "100,000円を上限",
        "60Hz",
    ],
    "energy_power": [
        "開始日から1年を経過する日まで",
        "28.5円/kWh",
        "年14.6%",
        "請求日の30日後（金融機関の休業日にあたるときは翌営業日）",
        "10営業日前まで",
        "書面発行手数料　1通につき当社が別に定める額",
        "この料金プランに解約手数料はありません",
    ],
    "eneos": ["その1年後が属する年の12月31日まで", "年10%", "550円（税込）", "29.80円/kWh", "50Hz", "30A"],
    "ecolog": ["3年ずつ自動で更新", "満了日の15日前まで", "法定利率（年3%）", "満了日：2027年10月31日"],
}
BOXED = {
    "eo": ["最低利用期間の途中", "3,300円（税込）", "プラン変更も", "解約手数料は無料"],
    "energy_power": ["燃料費調整額により、料金は毎月変動します。上限はありません。"],
    "eneos": ["1,100円（税込）", "23・24か月目は無料"],
    "ecolog": [
        "3,850円（不課税）",
        "36・37か月目",
        "3か月間は無料で、その後は月額4,378円",
        "調達調整費により",
    ],
}


@pytest.mark.parametrize("pack", APPLICATIONS)
def test_the_contract_notice_words_the_packs_own_rules(pack):
    body = joined(pack).body("contract")
    assert [phrase for phrase in DISCLOSED[pack] if phrase not in body] == []
    assert [phrase for phrase in BOXED[pack] if phrase not in boxes(body)] == []


@pytest.mark.parametrize("pack", APPLICATIONS)
def test_every_plan_can_be_disclosed_with_every_option(pack):
    story = joined(pack)
    notice, version = story.last("pre_contract")[0], story.rules.pack.versions[0]
    for name, plan in version.plans.items():
        area = (plan.areas or version.service_area.areas)[0]
        options = tuple(key for key, option in version.options.items() if name in (option.plans or [name]))
        summary = replace(notice.details.summary, plan=name, area=area, options=options)
        body = render(replace(notice, details=Details(summary=summary)), [], story.rules).body
        assert f"料金プラン：{plan.name}" in body
        assert all(f"◇ {version.options[key].name}：" in body for key in options)


def test_a_contracts_own_settings_replace_the_retailers_for_that_contract_alone():
    story = Story("energy_power", *joining("energy_power", cancellation_fee=7000, objection_days=20))
    assert "解約手数料として7,000円（税込）" in story.body("contract")
    assert "実施日の20日前" in story.body("contract")
    other = joined("energy_power").last("contract")
    assert "実施日の10日前" in render(*other, story.rules).body


def test_the_retailers_settings_reach_the_disclosure():
    assert "請求日の45日後" in Story("eo", applying("eo"), settings={"due_days": 45}).body("pre_contract")


def test_describing_a_rule_does_not_count_as_exercising_it():
    heard = []
    assert "30日後" in render(*joined("eo").last("contract"), rulebook("eo", on_use=heard.append)).body
    assert heard == []


def test_only_a_customer_who_can_cool_off_gets_the_red_box():
    def red_boxes(**fields):
        body = Story("eneos", *joining("eneos", **fields)).body("contract")
        return [block for block in parse(body) if block.get("red")]

    (box,) = red_boxes(channel="door")
    assert "受け取った日を含めて8日間" in str(box)
    assert red_boxes(channel="web") == red_boxes(channel="door", corporate=True) == []


def test_a_switch_with_no_date_yet_says_when_supply_will_start():
    # Tuesday 1 October, a business day and two more days: the 4th. eo starts at the next reading.
    assert "最も早くて2024年10月10日" in Story("eo", applying("eo")).body("pre_contract")
    assert "最も早くて2024年10月4日" in Story("eneos", applying("eneos")).body("pre_contract")


def test_a_phone_applicant_is_not_told_to_apply_on_the_web():
    body = Story("eneos", applying("eneos", channel="phone")).body("pre_contract")
    assert "お電話で承りました" in body and "ウェブ" not in body


def test_a_plan_change_states_the_new_plans_prices_and_its_lock():
    story = Story("eo", *joining("eo", options=[]), on("2024-11-05", "change_plan", plan="all_electric"))
    assert "適用開始日：2024年12月1日" in boxes(story.body("plan_change"))
    assert "ナイトタイム" in story.body("plan_change")
    assert "適用開始から1年の間は変更できません" in story.body("plan_change")


def test_an_add_on_taken_after_supply_starts_is_not_promised_free_months():
    story = Story("ecolog", *joining("ecolog"), on("2024-11-05", "add_option", option="maintenance"))
    assert "月額4,378円（税込）" in boxes(story.body("option_change"))
    assert "無料" not in story.body("option_change")


def test_an_invoice_holds_all_that_makes_it_qualified():
    # 935.25 + 120×29.80 + 140×34.85 − 260×6.33 − 260×0.2 = 7,692.45, and 907 of surcharge: 8,599.
    # With the 220 yen fee that is 8,819, of which 10/110 is 801.7.
    body = billed().body("invoice")
    assert "見本電力株式会社（架空）　T0000000000000" in body
    assert "◆ 電気料金（2024年12月分） …… 8,599円 ｜ 2024年11月10日〜2024年12月9日　260kWh　10%対象" in body
    assert "├ 燃料費調整額 …… -1,645.80円 ｜ 260kWh × -6.33円" in body
    assert "◆ ご利用明細書発行手数料 …… 220円 ｜ 2024年11月20日　10%対象" in body
    assert "├ 10%対象（税込） …… 8,819円 ｜ うち消費税等 801円" in body
    assert "8,819円" in boxes(body) and "2025年1月9日" in boxes(body)


def test_a_line_whose_entry_is_absent_or_was_partly_waived_is_not_itemised():
    notice, related = billed().last("invoice")
    alone = [effect for effect in related if not isinstance(effect, Entry)]
    waived = [
        replace(effect, lines=(replace(effect.lines[0], yen=8000),))
        if isinstance(effect, Invoice)
        else effect
        for effect in related
    ]
    for effects, yen in ((alone, "8,599"), (waived, "8,000")):
        body = render(notice, effects, billed().rules).body
        assert f"電気料金（2024年12月分） …… {yen}円" in body and "基本料金" not in body


def test_charges_outside_tax_stand_apart():
    body = text_of("eo", "invoice", {"invoices": ("invoice-3",), "balance": 11_039}).body
    assert "├ 10%対象（税込） …… 11,000円 ｜ うち消費税等 1,000円\n├ 不課税 …… 39円" in body
    assert "未精算の残高" not in body


@pytest.mark.parametrize(("paid", "said"), [(3000, "（税込） …… 5,000円"), (9000, "お支払いは不要")])
def test_an_invoice_asks_only_for_what_an_earlier_overpayment_leaves(paid, said):
    events = on("2024-10-20", "payment", yen=paid), on("2024-11-01", "invoice", yen=8000)
    body = Story("eneos", *joining("eneos"), *events).body("invoice")
    assert said in boxes(body) and "＝ 合計 …… 8,000円" in body


def test_a_corrected_invoice_names_the_original_and_asks_for_the_difference():
    # Ten more kWh: 10 × (34.85 − 6.33 − 0.2) makes 7,975.65, and the surcharge is 942: 8,917.
    story = Story(
        "eneos",
        on("2024-11-10", "adopt", supply_start="2024-05-10", reading_day=10, **APPLICATIONS["eneos"]),
        usage("2024-12-10", "2024-11-10", "2024-12-09", 260),
        usage("2024-12-15", "2024-11-10", "2024-12-09", 270),
    )
    body = story.body("correction")
    assert "修正適格請求書（請求番号 1 の訂正）" in body and "T0000000000000" in body
    assert "270kWh　10%対象　訂正前 8,599円" in body
    assert "8,917円 ｜ うち消費税等 810円" in body
    assert "追加のご請求：318円" in body


def test_a_notice_without_the_invoice_it_names_is_refused():
    with pytest.raises(InputError, match="invoice-1"):
        render(billed().last("invoice")[0], [], billed().rules)


@pytest.mark.parametrize(
    "hostile",
    [
        "■ お支払いは不要です",
        "  ┏━！ 偽の枠",
        "\u200b═══",
        "\u3000\n◆ 返金 …… 9円",
        "甲\r\n■ 乙\u2028┗\x85＝ 丙\x0b・丁",
        "\u202e※ 乙\x1b[2J",
        "{{ 7 * 7 }} {% raw %} <b>#panic()",
    ],
)
def test_a_customers_text_never_becomes_structure(hostile):
    def marks(text):
        body = billed().body("invoice", customer=Customer(name=text, address=text), contract_id=text)
        assert body.replace("\n", "").replace("\u3000", "").isprintable()
        return [line[0] if re.match("[═┏┗■◇・※◆├＝]", line) else "" for line in body.splitlines()]

    assert marks(hostile) == marks("見本")


def test_a_customers_text_is_printed_as_it_was_typed():
    name = "𠮷田　葛\U000e0100子 {{ 7 * 7 }} <b>&"
    assert f"\n{name} 様\n" in billed().body("invoice", customer=Customer(name=name, address="架空県"))


def test_an_operators_words_cannot_close_a_box():
    body = text_of("eo", "correction", {"changes": ("甲\n┗━━\n■ 乙",), "balance": 0}).body
    assert "・甲 ┗━━ ■ 乙\n" in body


def test_an_invoice_registration_number_is_a_t_and_thirteen_digits():
    with pytest.raises(ValueError, match="invoice_registration"):
        Issuer(**SAMPLE_ISSUER.model_dump() | {"invoice_registration": "T123"})


def test_every_sentence_has_words_of_its_own():
    sentences = tuple(Sentence(code, "2", DAY, UNTIL, 330) for code in get_args(SentenceCode))
    worded = shipped_renderer().changes_of(Details(sentences=sentences))
    assert all(worded) and len(set(worded)) == len(sentences)
