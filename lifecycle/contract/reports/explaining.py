"""Effects as reasons that a person can read: what, when, how much, by which clause and by what sum."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass

from lifecycle.basics.money import show_yen
from lifecycle.billing.model import Line
from lifecycle.contract.core import words
from lifecycle.contract.core.effects import (
    Caution,
    CreditNote,
    Effect,
    Entry,
    GridRequest,
    Invoice,
    Note,
    Notice,
    StateChange,
    Task,
    Withdrawal,
)

_GRID_ACTIONS = {"start": "供給開始", "end": "供給終了", "capacity": "契約容量の変更"}
_TOPICS = (
    words.DATES
    | words.ENTRY_KINDS
    | {"hold": "保留", "vacancy": "不在の照会", "usage": "使用量", "rewound": "時計の誤り"}
    | {"invoice": "請求", "cut_over": "本番切替"}
)


@dataclass(frozen=True)
class Explanation:
    """`topic` is a kind of entry, the name of a date, a note's own topic, or another kind of effect."""

    date: datetime.date
    topic: str
    title: str
    source: str
    working: str
    yen: int | None = None
    lines: tuple[Line, ...] = ()  # of a bill

    def __str__(self) -> str:
        amount = "" if self.yen is None else show_yen(self.yen)
        rows = ["  ".join(filter(None, (str(self.date), self.title, amount, self.source))), self.working]
        for line in self.lines:
            rows += [f"・{line.label}  {line.amount:,}  {line.source}", f"    {line.working}"]
        return f"\n{' ' * 12}".join(row for row in rows if row.strip())


def explain(effects: Iterable[Effect], topic: str | None = None) -> list[Explanation]:
    explained = filter(None, map(explanation_of, effects))
    return [each for each in explained if topic in (None, each.topic)]


def explanation_of(effect: Effect) -> Explanation | None:
    yen = None
    match effect:
        case Entry():
            title = effect.label + ("の取消し" if effect.reversal else "")
            lines = effect.bill.lines if effect.bill else ()
            return Explanation(effect.date, effect.kind, title, effect.source, effect.text, effect.yen, lines)
        case Invoice():
            topic, title, yen = "invoice", "訂正請求" if effect.corrects else "請求", effect.yen
        case CreditNote():
            topic, title = "credit_note", f"請求の減額: {words.CREDIT_CAUSES[effect.cause]}"
        case Withdrawal():
            topic, title = effect.of, "取りやめ"
        case Notice():
            topic, title = "notice", f"通知: {words.NOTICES[effect.kind]}（{words.CHANNELS[effect.channel]}）"
        case StateChange():
            topic, title = "state", f"状態: {words.STATES[effect.state]}"
        case Note():
            topic, title = effect.topic, _TOPICS.get(effect.topic, effect.topic)
        case Caution():
            topic, title = "warning", "注意"
        case Task():
            topic, title = "task", "至急の要対応" if effect.urgent else "要対応"
        case GridRequest():
            request = (
                f"{effect.day} の{_GRID_ACTIONS[effect.action]}{'の取消し' if effect.called_off else ''}"
            )
            topic, title = "grid", f"送配電事業者への申込み: {request}"
        case _:
            return None
    return Explanation(effect.date, topic, title, effect.source, effect.text, yen)
