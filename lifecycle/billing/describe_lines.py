"""A pack's own charges and discounts in words, for the statutory notices."""

from collections.abc import Callable, Sequence

from lifecycle.billing import wording
from lifecycle.billing.operations import in_words
from lifecycle.terms.arithmetic import Operation, Price
from lifecycle.terms.lines import Amount, Average, Discount, FurtherCharge
from lifecycle.terms.tariffs import PriceList

Figure = Callable[[Price, str], str]  # writes a price or a setting, after the sign given


def fixed_price(version: PriceList, rule: FurtherCharge, figure: Figure) -> str:
    base = _amount(version, rule, figure)
    return f"{rule.name}: {'1か月につき' if rule.yen else ''}{base}"


def market_price(rule: FurtherCharge, area: str, figure: Figure) -> str:
    """It ends by saying whether there is a cap, which the law makes a key matter."""
    price = f"JEPX{wording.spot_market(area if rule.market == 'area' else rule.market or '')}"
    if rule.average:
        text = f"ご使用量 × 単価を毎月加減します。単価は、{_span(rule.average)}の{price}"
        text += f"（{wording.hours(rule.average.hours)}・税抜）の平均"
    else:
        text = f"30分ごとのご使用量 × 単価を合計します。単価は、その30分の{price}（税抜）"
    text += f"から、次の順に算定します（{_in_order(rule.unit, figure)}）。" if rule.unit else "です。"
    if rule.amount:
        text += f"1か月の額は、さらに次の順に算定します（{_in_order(rule.amount, figure)}）。"
    if rule.spread_totals:
        text += "30分値が得られない期間は、ご使用量を均等に配分します。"
    caps = [
        f"{what}には{figure(operation.at_most, '¥')}の上限があります"
        for what, operations in (("単価の算定", rule.unit), ("1か月の額", rule.amount))
        for operation in operations
        if operation.at_most is not None
    ]
    text += "単価は30分ごとに変わり、" if rule.is_half_hourly else ""
    return f"{rule.name}: {text}{'／'.join(caps) or '上限はありません'}。"


def discount(version: PriceList, rule: Discount, figure: Figure) -> str:
    limits = [
        f"最初の{rule.bills}か月分" if rule.bills else "",
        f"{rule.every}か月ごと（{rule.every}か月目、{2 * rule.every}か月目など）" if rule.every > 1 else "",
        f"毎年{'・'.join(map(str, rule.in_months))}月分" if rule.in_months else "",
    ]
    bills = "のうち、".join(filter(None, limits)) or "毎月"
    text = f"{bills}の料金から、{_amount(version, rule, figure)}を割り引きます。"
    if rule.later:
        text += f"{rule.later.from_bill}か月目からは、{_amount(version, rule.later, figure)}です。"
    return text


def _amount(version: PriceList, rule: Amount, figure: Figure) -> str:
    if rule.per_kwh:
        text = f"1kWhにつき{figure(rule.per_kwh, '¥')}"
    elif rule.yen:
        text = figure(rule.yen, "¥") + ("（日割りあり）" if rule.prorated else "")
    else:
        percent, lines = rule.share
        text = (
            f"{wording.listed(map(version.line_name, lines))}{'の合計' if len(lines) > 1 else ''}の{percent}%"
        )
    return f"{text}（{_in_order(rule.amount, figure)}）" if rule.amount else text


def _in_order(operations: Sequence[Operation], figure: Figure) -> str:
    return "、次に".join(in_words(operation, figure) for operation in operations)


def _span(span: Average) -> str:
    if span.days_billed:
        return "料金の算定期間"

    def month(before: int) -> str:
        return f"{before}か月前" if before else "当月"

    last, first = span.months_before, span.months_before + span.months - 1
    if span.from_day > 1:
        return f"{month(first + 1)}の{span.from_day}日から{month(last)}の{span.from_day - 1}日まで"
    return month(last) if first == last else f"{month(first)}から{month(last)}までの{span.months}か月間"
