"""Streaming XML within limits. A DOCTYPE is refused outright, and with it every entity."""

from collections.abc import Callable, Iterator
from typing import IO
from xml.parsers import expat

from lifecycle.basics.messages import Message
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
        raise source.fault(Message("xml_has_doctype"), parser.CurrentLineNumber)

    def start(name: str, attributes: object) -> None:
        lines.append(parser.CurrentLineNumber)
        text.clear()
        if len(lines) > limits.XML_DEPTH:
            raise source.fault(Message("xml_too_deep", most=limits.XML_DEPTH), lines[-1])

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
            raise source.fault(Message("xml_malformed", cause=cause), parser.CurrentLineNumber) from None
        since_a_tag = 0 if ended else since_a_tag + len(block)
        if since_a_tag > limits.ROW_CHARACTERS:
            cause = Message("xml_text_too_long", most=limits.ROW_CHARACTERS)
            raise source.fault(cause, parser.CurrentLineNumber)
        yield from ended
        ended.clear()
        if not block:
            return
        advance()
