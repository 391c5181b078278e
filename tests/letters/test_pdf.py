import re
from collections import Counter
from functools import cache
from io import BytesIO
from typing import NamedTuple, get_args

import pytest
from pypdf import PdfReader

from lifecycle.basics.data import shipped
from lifecycle.basics.errors import InputError
from lifecycle.contract.core.customer import Customer
from lifecycle.contract.core.effects import NoticeKind
from lifecycle.letters import pdf
from lifecycle.letters.paper import own_layout
from lifecycle.letters.paper.faces import Face
from lifecycle.letters.pdf import UnprintableLetter, print_batch
from lifecycle.office.setup.deployment import Deployment
from lifecycle.scenarios.previewing import preview
from tests.letters.support import Story, billed, joining, letter

MM = 72 / 25.4
LONG_ADDRESS = "架空県見本郡例町大字長名一丁目23番45号 " + "グランドメゾン見本ヶ丘" * 8 + "1234号室"


class Run(NamedTuple):
    text: str
    points: float
    left_mm: float
    top_mm: float


def pages_of(*letters, **options):
    return PdfReader(BytesIO(print_batch(letters, **options))).pages


def runs_on(page):
    runs = []

    def note(text, cm, tm, font, size):
        if text.strip():
            runs.append(Run(text.strip(), size, (cm[4] + tm[4]) / MM, 297 - (cm[5] + tm[5]) / MM))

    page.extract_text(visitor_text=note)
    return runs


def text_on(page):
    return "".join(page.extract_text().split())


@cache
def contract():
    return Story("ecolog", *joining("ecolog", channel="door")).letter("contract")


def test_each_letter_starts_an_a4_page_and_numbers_its_own():
    pages = pages_of(billed().letter("invoice"), contract(), billed().letter("invoice"))
    assert {(round(page.mediabox.width / MM), round(page.mediabox.height / MM)) for page in pages} == {
        (210, 297)
    }
    assert [text_on(page)[-3:] for page in pages] == ["1/1", "1/3", "2/3", "3/3", "1/1"]
    assert [text_on(page).count("見本太郎様") for page in pages] == [1, 1, 0, 0, 1]


def test_on_both_sides_no_letter_shares_a_sheet_with_the_next():
    pages = pages_of(letter(), letter(), duplex=True)
    assert [text_on(page)[-3:] for page in pages][:3] == ["1/1", "", "1/1"]


def test_no_type_is_under_8_points_and_key_matters_are_12():
    runs = [run for page in pages_of(contract(), billed().letter("invoice")) for run in runs_on(page)]
    assert min(run.points for run in runs) == 8
    for phrase in ("3,850", "消印"):
        assert {run.points for run in runs if phrase in run.text} == {12}


def test_a_long_address_and_a_rare_kanji_stay_in_the_window_with_nothing_else_near():
    customer = Customer(name="𠮷田　見本子", postal_code="0000001", address=LONG_ADDRESS)
    (page,) = pages_of(billed().letter("invoice", customer=customer))
    near = [run for run in runs_on(page) if run.top_mm < 64 and run.left_mm < 115]
    shown = "".join("".join(run.text.split()) for run in near)
    assert shown == f"〒000-0001{LONG_ADDRESS.replace(' ', '')}𠮷田見本子様"
    assert all(21.9 <= run.left_mm <= 98 and 16 <= run.top_mm <= 50.1 and run.points >= 8 for run in near)


def test_markup_in_a_name_is_printed_as_text():
    name = '#panic("x") *a* $b$ <c>\n= d'
    (page,) = pages_of(billed().letter("invoice", customer=Customer(name=name, address="┏ ] \\ // 架空県")))
    assert '┏]\\//架空県#panic("x")*a*$b$<c>=d様' in text_on(page)


def test_a_double_rule_below_the_letterhead_hides_nothing():
    (page,) = pages_of(letter(body="一行目\n" * 10 + "═══\n末尾\n"))
    assert text_on(page).count("一行目") == 10


@pytest.mark.parametrize(
    ("customer", "cause"),
    [
        (Customer(name="見本\U0001f984", address="架空県"), "font lacks"),
        (Customer(name="見本\ue000", address="架空県"), "font lacks"),
        (Customer(name="見本", address="長" * 500), "window"),
        (Customer(name="見本", address="W" * 60), "window"),
        (Customer(name="見本", address=" \n"), "no postal address"),
    ],
)
def test_a_letter_that_cannot_be_printed_is_named_without_its_personal_data(customer, cause):
    batch = [letter(id=str(number)) for number in range(5)]
    batch[3] = letter(id="3", customer=customer)
    with pytest.raises(UnprintableLetter, match=cause) as caught:
        print_batch(batch)
    assert caught.value.letter_id == "3" and "見本" not in str(caught.value)


def test_the_file_is_pdf_a_2b_and_the_same_each_time():
    printed = print_batch([letter()])
    assert b"<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B" in printed
    assert print_batch([letter()]) == printed


def test_a_deployments_own_layout_is_used_and_a_broken_one_is_not_blamed_on_a_letter(tmp_path):
    layout = (shipped("templates") / "letter.typ").read_text(encoding="utf-8")
    (tmp_path / "letter.typ").write_text(layout.replace("発行日", "作成日"), encoding="utf-8")
    assert "作成日2024年12月10日" in text_on(pages_of(letter(), own_templates=tmp_path)[0])
    (tmp_path / "letter.typ").write_text("#nonsense", encoding="utf-8")
    with pytest.raises(InputError, match=r"letter\.typ.*unknown variable"):
        print_batch([letter()], own_templates=tmp_path)


def test_without_the_extra_the_error_says_what_to_install(monkeypatch):
    assert pdf.pdf_available()
    monkeypatch.setattr(pdf, "find_spec", lambda package: None)
    with pytest.raises(InputError, match=r"denki-lifecycle\[pdf\]"):
        print_batch([letter()])


def test_the_shipped_letter_typ_is_not_taken_for_an_edit(tmp_path):
    layout = (shipped("templates") / "letter.typ").read_bytes()
    (tmp_path / "letter.typ").write_bytes(layout.replace(b"\n", b"\r\n"))
    assert pdf.edited_layout(None) is None and pdf.edited_layout(tmp_path) is None


def test_every_notice_has_the_same_characters_as_typst_sets_from_letter_typ():
    letters = [preview(Deployment(), kind) for kind in get_args(NoticeKind)]
    by_typst = own_layout.typeset(letters, shipped("templates") / "letter.typ", duplex=False, is_filed=False)

    def characters(pages):
        footer = r"見本電力株式会社（架空）ご契約番号SAMPLE-1\d/\d$"
        return Counter("".join(re.sub(footer, "", text_on(page)) for page in pages))

    assert characters(pages_of(*letters)) == characters(PdfReader(BytesIO(by_typst)).pages)


@pytest.mark.parametrize(
    "mark", ["", "◇ 項目：", "◆ 項目 …… 1円 ｜ ", "・", "┏ 枠\n", "┏ ！枠\n◇ 項目：\n・"]
)
@pytest.mark.parametrize("unit", ["長", "W"])
def test_a_text_longer_than_a_page_goes_on_over_the_next_and_loses_nothing(mark, unit):
    pages = pages_of(letter(body=f"{mark}{unit * 4000}\n"))
    assert sum(text_on(page).count(unit) for page in pages) == 4000
    lines = [run for page in pages for run in runs_on(page) if unit in run.text]
    em = {"長": 1, "W": 0.878}[unit]
    assert len(pages) > 1 and all(16 < run.top_mm <= 297 - 18 for run in lines)
    assert all(run.left_mm + run.text.count(unit) * em * run.points / MM <= 210 - 18 for run in lines)


def test_no_line_starts_with_a_stop_or_ends_with_an_opening_bracket_or_inside_a_figure():
    body = "".join(f"{'あ' * count}（12,345円）。続き\n" for count in range(40, 56))
    lines = [run.text for run in runs_on(pages_of(letter(body=body))[0])]
    assert sum("（12,345円）。" in line for line in lines) == 16
    assert any(line.startswith("（12,345円）。") for line in lines)


def test_a_kanji_keeps_its_variant_and_its_old_form():
    name = "葛\U000e0100城\ufa19子"
    (page,) = pages_of(letter(customer=Customer(name=name, address="架空県")))
    assert f"{name}様" in text_on(page)
    face = Face("Regular")
    assert face.lines("葛\U000e0100", 1000) != face.lines("葛\U000e0101", 1000)
    assert face.lines("\ufa19", 1000) != face.lines("\u795e", 1000)


def test_a_heading_and_a_short_box_are_not_parted_by_the_end_of_a_page():
    for count in range(36, 46):
        pages = pages_of(letter(body="行\n" * count + "■ 見出し\n┏ 枠\n一\n二\n┗\n"))
        assert any("見出し枠一二" in text_on(page) for page in pages)


def test_a_minus_sign_stays_with_its_figure():
    body = "".join(f"{'あ' * count}は-1.23円\n" for count in range(46, 54))
    lines = [run.text for run in runs_on(pages_of(letter(body=body))[0])]
    assert sum("-1.23円" in line for line in lines) == 8 and "-1.23円" in lines
