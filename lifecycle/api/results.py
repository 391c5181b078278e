"""The types of what `BackOffice` returns and raises."""

from lifecycle.office.banking.suspense import Receipt
from lifecycle.office.entering.previews import QuoteChanged
from lifecycle.office.entering.recording import Recorded
from lifecycle.office.entering.undoing import UndoReport
from lifecycle.office.mailing.delivery import DeliveryReport
from lifecycle.office.reports.health import Health, HealthProblem
from lifecycle.office.reports.invoices import InvoiceView
from lifecycle.office.reports.views import ContractView
from lifecycle.office.revising.batches import NoticeCounts
from lifecycle.office.revising.impact import ContractImpact, Impact
from lifecycle.office.running.daily import RunReport
from lifecycle.office.running.forecasting import Forecast, PlanTotal
from lifecycle.office.running.rewinding import RewindReport
from lifecycle.office.setup.figures import FigureInDoubt
from lifecycle.store.imports import Import
from lifecycle.store.outbox import FiledNotice
from lifecycle.store.sql import DATABASE_UNAVAILABLE, DatabaseError

__all__ = [
    "DATABASE_UNAVAILABLE", "ContractImpact", "ContractView", "DatabaseError", "DeliveryReport",
    "FigureInDoubt", "FiledNotice", "Forecast", "Health", "HealthProblem", "Impact", "Import",
    "InvoiceView", "NoticeCounts", "PlanTotal", "QuoteChanged", "Receipt", "Recorded",
    "RewindReport", "RunReport", "UndoReport",
]  # fmt: skip
