"""What needs no book: a deployment, and reading and checking its packs and templates."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from lifecycle.basics.errors import ConflictError, InputError, Problem
from lifecycle.letters.issuer import SAMPLE_ISSUER
from lifecycle.office.clock import japanese_date, system_clock
from lifecycle.office.setup.deployment import FILE_NAME, Deployment
from lifecycle.office.setup.operators import OperatorSettings, Role
from lifecycle.terms.differences import differences
from lifecycle.terms.listing import index_problems, list_articles, list_rules
from lifecycle.terms.pack import Version
from lifecycle.terms.starting import write_new_pack

__all__ = [
    "FILE_NAME", "Deployment", "OperatorSettings", "Role", "Version", "check_templates", "differences",
    "index_problems", "list_articles", "list_rules", "names_the_sample_issuer", "new_pack",
]  # fmt: skip


def check_templates(deployment: Deployment) -> None:
    """Raise `InputError` with whatever is wrong with the notices and their templates."""
    from lifecycle.office.book import FileCache

    FileCache(deployment).renderer.check_attributes()
    if problems := list(_unmatched_extras(deployment)):
        raise InputError(*problems)


def _unmatched_extras(deployment: Deployment) -> Iterator[Problem]:
    """A notice of a pack's own needs its template, and a misnamed template would be passed over."""
    from lifecycle.letters.rendering import EXTRAS

    folder = (deployment.folder or Path()) / "templates" / EXTRAS
    try:
        packs = [deployment.load_pack(name, drafts=True) for name in deployment.pack_names()]
    except InputError:
        return  # checking the pack tells of it
    declared = [each for pack in packs for version in pack.versions for each in version.extras.items()]
    for name in sorted({name for name, extra in declared if extra.kind == "notice"}):
        if not (file := folder / f"{name}.j2").is_file():
            yield Problem(f"[extras.{name}] is a notice, and needs this template", str(file))
    for file in sorted(folder.glob("*.j2")) if deployment.folder else ():
        if file.stem not in dict(declared):
            yield Problem(f"no pack has [extras.{file.stem}]", str(file))


def new_pack(deployment: Deployment, name: str, effective: date | None = None) -> Path:
    """Write the first file of a pack, by default in force from the start of this month."""
    if name in deployment.packs:
        raise ConflictError(f"{FILE_NAME} already names a pack {name}. Nothing was written")
    first_day = effective or japanese_date(system_clock()).replace(day=1)
    return write_new_pack((deployment.folder or Path()) / "rules", name, first_day)


def names_the_sample_issuer(deployment: Deployment) -> bool:
    return deployment.issuer == SAMPLE_ISSUER and not deployment.issuers
