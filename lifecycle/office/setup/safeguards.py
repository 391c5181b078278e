"""Checks that would stop a program written for an earlier release, and so are off until turned on."""

from lifecycle.basics.fields import Model


class Safeguards(Model):
    """`[safeguards]` in lifecycle.toml. `lifecycle init` turns them all on."""

    review_bills: bool = False
    review_figures: bool = False
    late_invoices: bool = False
    own_issuer: bool = False
    recipient_name: bool = False
    clock: bool = False
    last_bill: bool = False
    invoice_copies: bool = False

    @property
    def turned_off(self) -> tuple[str, ...]:
        return tuple(name for name, is_on in self if not is_on)
