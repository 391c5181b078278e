"""What needs no book: a deployment, and reading and checking its packs and templates."""

from lifecycle.letters.issuer import SAMPLE_ISSUER
from lifecycle.office.setup.deployment import FILE_NAME, Deployment
from lifecycle.office.setup.operators import OperatorSettings, Role
from lifecycle.terms.differences import differences
from lifecycle.terms.listing import list_rules
from lifecycle.terms.pack import Version

__all__ = [
    "FILE_NAME", "Deployment", "OperatorSettings", "Role", "Version", "check_templates", "differences",
    "list_rules", "names_the_sample_issuer",
]  # fmt: skip


def check_templates(deployment: Deployment) -> None:
    """Raise `InputError` with whatever is wrong with the notices and their templates."""
    from lifecycle.office.book import FileCache

    FileCache(deployment).renderer.check_attributes()


def names_the_sample_issuer(deployment: Deployment) -> bool:
    return deployment.issuer == SAMPLE_ISSUER and not deployment.issuers
