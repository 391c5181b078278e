"""What the methods of `BackOffice` return, by name, for a host's own annotations."""

from lifecycle.contract.reports.compare import ComparedPlan, Comparison
from lifecycle.contract.reports.dates import Dates
from lifecycle.contract.reports.estimating import Estimate
from lifecycle.contract.reports.explaining import Explanation
from lifecycle.contract.reports.own_page import DayOfUse, LeavingCost, MonthOfUse
from lifecycle.exchange.job import ImportReport
from lifecycle.office.entering.previews import Preview
from lifecycle.office.entering.recording import Recorded
from lifecycle.office.entering.undoing import UndoReport
from lifecycle.office.mailing.delivery import DeliveryReport
from lifecycle.office.reports.customers import CustomerView
from lifecycle.office.reports.health import Health
from lifecycle.office.reports.invoices import InvoiceView
from lifecycle.office.reports.verifying import VerifyReport
from lifecycle.office.reports.views import ContractView, OpenTask
from lifecycle.office.running.daily import RunReport
from lifecycle.office.running.forecasting import Forecast
from lifecycle.store.customers import ContractSummary
from lifecycle.store.effects import FeedItem
from lifecycle.store.imports import Import
from lifecycle.terms.price_sheets import BasicPrice, EnergyPrice, OfferedPlan, PriceTable

__all__ = [
    "BasicPrice", "ComparedPlan", "Comparison", "ContractSummary", "ContractView", "CustomerView", "Dates",
    "DayOfUse", "DeliveryReport", "EnergyPrice", "Estimate", "Explanation", "FeedItem", "Forecast", "Health",
    "Import", "ImportReport", "InvoiceView", "LeavingCost", "MonthOfUse", "OfferedPlan", "OpenTask",
    "Preview", "PriceTable", "Recorded", "RunReport", "UndoReport", "VerifyReport",
]  # fmt: skip
