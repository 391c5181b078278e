"""What a form for a contract can be filled in with, by the dotted names of its event's fields."""

from lifecycle.contract.events.charging.issue_document import DOCUMENTS
from lifecycle.office.reports.views import ContractView

__all__ = ["CONTACT_DETAILS", "DOCUMENTS", "known_for"]
CONTACT_DETAILS = ("name", "kana", "postal_code", "address", "email", "phone")


def known_for(view: ContractView, type: str) -> dict[str, str]:
    contract = view.snapshot
    method = None if contract.payment_method == "none" else contract.payment_method
    periods, dues = [each.period for each in contract.metering.open], contract.account.dues()
    known: dict[str, object] = {}
    match type:
        case "payment":
            known = {
                "method": method,
                "yen": sum(e.part.unpaid for e in dues if e.part.due == dues[0].part.due),
            }
        case "usage" | "agree_usage" if periods:
            known = {"from": periods[0].start, "to": periods[0].end}
        case "change_details":
            known = {f"customer.{name}": getattr(view.customer, name) for name in CONTACT_DETAILS}
            known |= {"contact": contract.contact, "payment_method": method}
    return {name: str(value) for name, value in known.items() if value}
