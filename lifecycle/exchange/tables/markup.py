"""Streaming XML within limits. A DOCTYPE is refused outright, and with it every entity."""

from collections.abc import Callable, Iterator
from typing import IO
from xml.parsers import expat

from lifecycle.exchange.tables import limits
from lifecycle.exchange.tables.sources import Source

BLOCK = 16_384
# An element that has just ended: its name with no prefix, its text, and the line on which it began.
Element = tuple[str, str, int]


def elements(source: Source, file: IO[str] | IO[bytes], advance: Callable[[], None]) -> Iterator[Element]:
    parser = expat.ParserCreate()
    lines: list[int] = []
    text: list[str] = []
    ended: list[Element] = []
    since_a_tag = 0

    def refuse_doctype(*_: object) -> None:
        raise source.fault("XML with a DOCTYPE or entities is refused", parser.CurrentLineNumber)

    def start(name: str, attributes: object) -> None:
        lines.append(parser.CurrentLineNumber)
        text.clear()
        if len(lines) > limits.XML_DEPTH:
            raise source.fault(f"nested deeper than the limit of {limits.XML_DEPTH} levels", lines[-1])

    def end(name: str) -> None:
        ended.append((name.rpartition(":")[2], "".join(text).strip(), lines.pop()))
        text.clear()

    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    while True:
        block = file.read(BLOCK)
        try:
            parser.Parse(block, not block)
        except (expat.ExpatError, LookupError, ValueError) as error:
            cause = expat.ErrorString(error.code) if isinstance(error, expat.ExpatError) else error
            raise source.fault(f"not well-formed XML: {cause}", parser.CurrentLineNumber) from None
        since_a_tag = 0 if ended else since_a_tag + len(block)
        if since_a_tag > limits.ROW_CHARACTERS:
            cause = f"a tag or text is longer than the limit of {limits.ROW_CHARACTERS:,} characters"
            raise source.fault(cause, parser.CurrentLineNumber)
        yield from ended
        ended.clear()
        if not block:
            return
        advance()
