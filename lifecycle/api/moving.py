"""What moving in from another system returns."""

from lifecycle.office.moving.comparing import Difference, Reconciliation
from lifecycle.office.moving.cutting_over import CutOverReport

__all__ = ["CutOverReport", "Difference", "Reconciliation"]
