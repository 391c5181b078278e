"""Suspension by the grid operator: for safety or misuse, and never for arrears. Fixed charges run on."""

from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.facts import Resume, Suspend, Warn
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.turn import Turn


def warn(turn: Turn, fact: Warn) -> None:
    rule = turn.terms.suspension
    turn.expect(SUPPLYING, rule)
    if fact.cause not in turn.contract.warned_of:
        turn.contract.warned_of.append(fact.cause)
    mail.send(turn, "suspension_warning", rule, Details(cause=fact.cause))


def suspend(turn: Turn, fact: Suspend) -> None:
    rule, cause = turn.terms.suspension, words.SUSPENSION_CAUSES[fact.cause]
    turn.expect_move("suspend", rule)
    if fact.cause not in (*rule.without_warning, *turn.contract.warned_of):
        turn.refuse("no_grounds", f"「{cause}」による停止には、事前の警告が必要です。", rule)
    turn.fire("suspend", rule, f"{cause}のため供給を停止")
    mail.send(turn, "suspension", rule, Details(cause=fact.cause, day=fact.date))


def resume(turn: Turn, fact: Resume) -> None:
    rule = turn.terms.suspension
    turn.fire("resume", rule, "停止の理由が解消したため供給を再開")
    turn.contract.warned_of.clear()
    mail.send(turn, "resumption", rule, Details(day=fact.date))
