"""Letters for the post, as print-ready PDF. The layout is templates/letter.typ."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError, LifecycleError, Problem
from lifecycle.letters.markup import one_line, parse
from lifecycle.letters.templates import find_template
from lifecycle.letters.transports import Letter

if TYPE_CHECKING:
    import typst

_LAYOUT = "letter.typ"
_FONT_PACKAGES = ("noto_cjk_sans_jp_regular", "noto_cjk_sans_jp_bold")
# What Typst says when a letter is at fault and the layout is not. Its own words may quote personal data.
_FAULTS_OF_A_LETTER = {
    "could not be displayed": "it has a character that the font lacks",
    "disallowed codepoint": "it has a character that the font lacks",
    "address too long": "its name and address do not fit the envelope's window",
}


class UnprintableLetter(LifecycleError):
    """One letter of a batch cannot be printed. Print the batch again without it."""

    def __init__(self, letter_id: str, cause: str = "it cannot be laid out") -> None:
        super().__init__(f"letter {letter_id} cannot be printed: {cause}")
        self.letter_id = letter_id
        self.cause = cause


def pdf_available() -> bool:
    return all(find_spec(package) for package in ("typst", *_FONT_PACKAGES))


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
    layout = find_template(_LAYOUT, own_templates) or shipped("templates") / _LAYOUT
    result = _typeset(letters, layout, duplex)
    if isinstance(result, bytes):
        return result
    while len(letters) > 1:  # Typst cannot say which letter it was, so halve the batch until one is left
        half = len(letters) // 2
        outcome = _typeset(letters[:half], layout, duplex)
        letters, result = (
            (letters[half:], result) if isinstance(outcome, bytes) else (letters[:half], outcome)
        )
    raise UnprintableLetter(letters[0].id, result)


def print_one(letter: Letter, *, own_templates: Path | None = None, is_filed: bool = False) -> bytes:
    """A PDF to read or attach, which needs no address. If it `is_filed`, the issuer is only named."""
    require_pdf()
    layout = find_template(_LAYOUT, own_templates) or shipped("templates") / _LAYOUT
    result = _typeset([letter], layout, duplex=False, is_filed=is_filed)
    if isinstance(result, str):
        raise UnprintableLetter(letter.id, result)
    return result


def _typeset(letters: Sequence[Letter], layout: Path, duplex: bool, *, is_filed: bool = False) -> bytes | str:
    """The PDF, or what is wrong with one of the letters."""
    import typst

    batch = json.dumps(
        {"duplex": duplex, "letters": [_plain(each) | {"is_filed": is_filed} for each in letters]}
    )
    try:
        compiler = typst.Compiler(str(layout), font_paths=_fonts(), sys_inputs={"batch": batch})
        return compiler.compile(format="pdf", pdf_standards=["a-2b"], pdf_tags=False)  # type: ignore[return-value]
    except typst.TypstError as error:
        for sign, cause in _FAULTS_OF_A_LETTER.items():
            if sign in error.message:
                return cause
        raise InputError(Problem(error.diagnostic or error.message, str(layout))) from None
    finally:
        _empty_typsts_cache()


def _empty_typsts_cache() -> None:
    """Typst keeps each layout for its next ten compilations, which over large batches is gigabytes."""
    import typst

    for _ in range(11):
        typst.Compiler(b"", font_paths=_fonts()).compile(format="svg")


@cache
def _fonts() -> "typst.Fonts":
    """The bundled fonts alone, so that a letter looks the same on every machine."""
    import typst

    folders = [str(files(package)) for package in _FONT_PACKAGES]
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=folders)


def _plain(letter: Letter) -> dict[str, object]:
    customer, code = letter.customer, letter.customer.postal_code
    return {
        "contract_id": one_line(letter.contract_id),
        "kind": letter.kind,
        "date": {"year": letter.date.year, "month": letter.date.month, "day": letter.date.day},
        "subject": one_line(letter.subject),
        "name": one_line(customer.name),
        "postal_code": code and f"{code[:3]}-{code[-4:]}",
        "address": one_line(customer.address),
        "issuer": {name: value and one_line(value) for name, value in letter.issuer},
        "blocks": parse(letter.body),
    }
