"""What moving in from another system returns and raises."""

from lifecycle.office.moving.comparing import Difference, Reconciliation
from lifecycle.office.moving.cutting_over import CutOverReport
from lifecycle.office.moving.shadow import ShadowBook

__all__ = ["CutOverReport", "Difference", "Reconciliation", "ShadowBook"]
