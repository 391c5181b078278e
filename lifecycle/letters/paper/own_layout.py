"""A retailer's own layout, written in Typst. It takes several times as long as the built-in one."""

import json
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from pathlib import Path

import typst

from lifecycle.basics.errors import InputError, Problem
from lifecycle.letters.markup import hyphenated, one_line, parse
from lifecycle.letters.paper.faults import LACKS_A_CHARACTER, MISSES_THE_WINDOW, UnprintableLetter
from lifecycle.letters.transports import Letter

# What Typst says when a letter is at fault and the layout is not. Its own words may quote personal data.
_FAULTS_OF_A_LETTER = {
    "could not be displayed": LACKS_A_CHARACTER,
    "disallowed codepoint": LACKS_A_CHARACTER,
    "address too long": MISSES_THE_WINDOW,
}


def typeset(letters: Sequence[Letter], layout: Path, *, duplex: bool, is_filed: bool) -> bytes:
    result = _compile(letters, layout, duplex, is_filed)
    if isinstance(result, bytes):
        return result
    while len(letters) > 1:  # Typst cannot say which letter it was, so halve the batch until one is left
        half = len(letters) // 2
        outcome = _compile(letters[:half], layout, duplex, is_filed)
        letters, result = (
            (letters[half:], result) if isinstance(outcome, bytes) else (letters[:half], outcome)
        )
    raise UnprintableLetter(letters[0].id, result)


def _compile(letters: Sequence[Letter], layout: Path, duplex: bool, is_filed: bool) -> bytes | str:
    """The PDF, or what is wrong with one of the letters."""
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
    for _ in range(11):
        typst.Compiler(b"", font_paths=_fonts()).compile(format="svg")


@cache
def _fonts() -> typst.Fonts:
    """The bundled fonts alone, so that a letter looks the same on every machine."""
    folders = [str(files(f"noto_cjk_sans_jp_{weight}")) for weight in ("regular", "bold")]
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=folders)


def _plain(letter: Letter) -> dict[str, object]:
    customer = letter.customer
    return {
        "contract_id": one_line(letter.contract_id),
        "kind": letter.kind,
        "date": {"year": letter.date.year, "month": letter.date.month, "day": letter.date.day},
        "subject": one_line(letter.subject),
        "name": one_line(customer.name),
        "postal_code": hyphenated(customer.postal_code),
        "address": one_line(customer.address),
        "issuer": {name: value and one_line(value) for name, value in letter.issuer},
        "blocks": parse(letter.body),
    }
