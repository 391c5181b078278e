"""Letters as print-ready PDF, in the built-in layout or in a retailer's own letter.typ."""

from collections.abc import Sequence
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

from lifecycle.basics.errors import InputError
from lifecycle.letters.markup import one_line
from lifecycle.letters.paper.faults import UnprintableLetter as UnprintableLetter
from lifecycle.letters.templates import find_template
from lifecycle.letters.transports import Letter

_PACKAGES = ("pydyf", "uharfbuzz", "typst", "noto_cjk_sans_jp_regular", "noto_cjk_sans_jp_bold")
_UNEDITED = "63eb5df75c09039e"  # how the digest of the shipped letter.typ starts


def pdf_available() -> bool:
    return all(map(find_spec, _PACKAGES))


def require_pdf() -> None:
    if not pdf_available():
        raise InputError("printing letters needs the pdf extra: install denki-lifecycle[pdf]")


def print_batch(
    letters: Sequence[Letter], *, own_templates: Path | None = None, duplex: bool = False
) -> bytes:
    """One A4 PDF/A-2b file in which each letter starts a page.

    For a printer that uses both sides, set `duplex`: blank pages then keep each letter on its own sheets.
    """
    require_pdf()
    if not letters:
        raise InputError("there are no letters to print")
    for letter in letters:
        if not one_line(letter.customer.address):
            raise UnprintableLetter(letter.id, "the customer has no postal address")
    return _typeset(letters, own_templates, duplex=duplex, is_filed=False)


def print_one(letter: Letter, *, own_templates: Path | None = None, is_filed: bool = False) -> bytes:
    """A PDF to read or attach, which needs no address. If it `is_filed`, the issuer is only named."""
    require_pdf()
    return _typeset([letter], own_templates, duplex=False, is_filed=is_filed)


def edited_layout(own_templates: Path | None) -> Path | None:
    layout = find_template("letter.typ", own_templates)
    digest = layout and sha256(layout.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
    return None if digest and digest.startswith(_UNEDITED) else layout


def _typeset(letters: Sequence[Letter], own_templates: Path | None, *, duplex: bool, is_filed: bool) -> bytes:
    if layout := edited_layout(own_templates):
        from lifecycle.letters.paper import own_layout  # both need the extra

        return own_layout.typeset(letters, layout, duplex=duplex, is_filed=is_filed)
    from lifecycle.letters.paper import pages

    return pages.typeset(letters, duplex=duplex, is_filed=is_filed)
