"""Finished pages as a PDF/A-2b file, which carries its glyphs and says what its colours mean."""

import zlib
from collections.abc import Sequence
from datetime import date
from hashlib import blake2b
from io import BytesIO

from pydyf import PDF, Array, Dictionary, Stream, String

from lifecycle.basics.batches import batches
from lifecycle.letters.paper.faces import Face

_WHITE = "/WhitePoint [.9505 1 1.089]"
_AS_SRGB = (
    f"<< /DefaultGray [/CalGray << {_WHITE} /Gamma 2.2 >>] /DefaultRGB [/CalRGB << {_WHITE}"
    " /Gamma [2.2 2.2 2.2] /Matrix [.4124 .2126 .0193 .3576 .7152 .1192 .1805 .0722 .9505] >>] >>"
)
_METADATA = (
    '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""'
    ' xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:xmp="http://ns.adobe.com/xap/1.0/">'
    "<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>"
    '<xmp:CreateDate>{made}</xmp:CreateDate></rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="r"?>'
)
_MEASURES = {"Flags": 4, "ItalicAngle": 0, "Ascent": 880, "Descent": -120, "CapHeight": 733, "StemV": 80}
_MAPPINGS_AT_ONCE = 100  # the most that a CMap allows


def pdf_of(pages: Sequence[str], size: tuple[float, float], faces: Sequence[Face], *, made: date) -> bytes:
    """Each page is its drawing operators, which name a face by its weight."""
    pdf = PDF()
    fonts = Dictionary({face.weight: _font(pdf, face) for face in faces})
    resources = _add(pdf, Dictionary({"Font": fonts, "ColorSpace": _AS_SRGB}))
    page = {"Type": "/Page", "Parent": pdf.pages.reference, "MediaBox": Array([0, 0, *size])}
    for ink in pages:
        pdf.add_page(Dictionary(page | {"Resources": resources, "Contents": _packed(pdf, ink.encode())}))
    metadata = Stream([_METADATA.format(made=made).encode()], {"Type": "/Metadata", "Subtype": "/XML"})
    pdf.catalog.update(Metadata=_add(pdf, metadata), Lang=String("ja"))
    pdf.write(file := BytesIO(), identifier=True)
    return file.getvalue()


def _add(pdf: PDF, part: Dictionary | Stream) -> bytes:
    pdf.add_object(part)
    return bytes(part.reference)


def _packed(pdf: PDF, data: bytes, **entries: str) -> bytes:
    return _add(pdf, Stream([zlib.compress(data, 3)], {"Filter": "/FlateDecode", **entries}))


def _font(pdf: PDF, face: Face) -> bytes:
    program, glyphs = face.subset(), sorted(face.used)
    tag = "".join(chr(ord("A") + each % 26) for each in blake2b(program, digest_size=6).digest())
    name = f"/{tag}+NotoSansCJKjp-{face.weight}"
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "FontBBox": "[-1013 -1048 2928 1808]",
        "FontFile3": _packed(pdf, program, Subtype="/CIDFontType0C"),
    }
    widths = " ".join(f"{glyph}[{face.font.get_glyph_h_advance(glyph)}]" for glyph in glyphs)
    outlines = {
        "Subtype": "/CIDFontType0",
        "CIDSystemInfo": "<< /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>",
        "FontDescriptor": _add(pdf, Dictionary(descriptor | _MEASURES)),
        "W": f"[{widths}]",
    }
    named = {"Type": "/Font", "BaseFont": name}
    font = {
        "Subtype": "/Type0",
        "Encoding": "/Identity-H",
        "DescendantFonts": Array([_add(pdf, Dictionary(named | outlines))]),
        "ToUnicode": _packed(pdf, _texts_of(face).encode()),
    }
    return _add(pdf, Dictionary(named | font))


def _texts_of(face: Face) -> str:
    """The CMap by which a reader can search and copy."""
    pairs = [
        f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>\n" for glyph, text in face.used.items() if text
    ]
    groups = batches(pairs, _MAPPINGS_AT_ONCE)
    return (
        "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n"
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n"
        + "".join(f"{len(group)} beginbfchar\n{''.join(group)}endbfchar\n" for group in groups)
        + "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"
    )
