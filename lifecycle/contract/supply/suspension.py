"""Suspension by the grid operator: for safety or misuse, and never for arrears. Fixed charges run on."""

from lifecycle.contract.core import mail, words
from lifecycle.contract.core.effects import Details
from lifecycle.contract.core.facts import Resume, Suspend, Warn
from lifecycle.contract.core.state import SUPPLYING
from lifecycle.contract.core.step import Step


def warn(step: Step, fact: Warn) -> None:
    rule = step.terms.suspension
    step.expect(SUPPLYING, rule)
    if fact.cause not in step.contract.warned_of:
        step.contract.warned_of.append(fact.cause)
    mail.send(step, "suspension_warning", rule, Details(cause=fact.cause))


def suspend(step: Step, fact: Suspend) -> None:
    rule, cause = step.terms.suspension, words.SUSPENSION_CAUSES[fact.cause]
    step.expect_move("suspend", rule)
    if fact.cause not in (*rule.without_warning, *step.contract.warned_of):
        step.refuse("no_grounds", f"「{cause}」による停止には、事前の警告が必要です。", rule)
    step.fire("suspend", rule, f"{cause}のため供給を停止")
    mail.send(step, "suspension", rule, Details(cause=fact.cause, day=fact.date))


def resume(step: Step, fact: Resume) -> None:
    rule = step.terms.suspension
    step.fire("resume", rule, "停止の理由が解消したため供給を再開")
    step.contract.warned_of.clear()
    mail.send(step, "resumption", rule, Details(day=fact.date))
