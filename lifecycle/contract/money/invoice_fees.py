"""The fees that come with an invoice, by how it is sent and paid."""

from collections.abc import Iterable

from lifecycle.contract.core.account import Charge
from lifecycle.contract.core.step import Step
from lifecycle.contract.money import fees

# An invoice of these alone has no fee, or each fee paid late could bring another.
_BRING_NO_FEE = ("late_interest", "dunning_fee", "slip_fee", "document_fee", "extra_credit")


def charge_for(step: Step, number: str, charges: Iterable[Charge]) -> list[Charge]:
    """Post the fees of the invoice that will show `charges`, and return them."""
    contract = step.contract
    if not step.terms.invoice_fees or all(each.kind in _BRING_NO_FEE for each in charges):
        return []
    before = len(contract.account.waiting)
    for name, rule in step.terms.invoice_fees.items():
        if rule.covers(channel=contract.contact, payment_method=contract.payment_method):
            subject = f"invoice_fee/{name}/{number}"
            fees.charge_fee(step, "document_fee", rule, "請求書1通につき", subject=subject, label=rule.name)
    return contract.account.waiting[before:]
