"""The forms in which offices save a table."""

import csv
import io
import re
import zipfile
from datetime import date, time

import openpyxl

from tests.exchange.clerk import EXAMPLES

FULL_WIDTH = str.maketrans("0123456789", "０１２３４５６７８９")
DAY = r"(20\d\d)[-/](\d\d)[-/](\d\d)"


def table(name):
    return list(csv.reader(io.StringIO((EXAMPLES / name).read_text("utf-8"))))


def saved(rows, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def each_cell(change):
    return lambda rows: saved([rows[0], *([change(cell) for cell in row] for row in rows[1:])])


def days_as(spell):
    return each_cell(
        lambda cell: spell(*map(int, found.groups())) if (found := re.fullmatch(DAY, cell)) else cell
    )


def typed(cell):
    if found := re.fullmatch(DAY, cell):
        return date(*map(int, found.groups()))
    if re.fullmatch(r"\d\d:\d\d", cell):
        return time.fromisoformat(cell)
    if re.fullmatch(r"\d{1,9}(\.\d+)?", cell):
        return float(cell)
    return {"true": True, "": None}.get(cell, cell)


def workbook(*sheets, cell=typed):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["このブックについて"])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(list(map(cell, row)))
    book.save(file)
    return file.getvalue()


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


VARIANTS = {
    "cp932": lambda rows: saved(rows, "cp932"),
    "bom": lambda rows: saved(rows, "utf-8-sig"),
    "utf-16 with tabs": lambda rows: saved(rows, "utf-16", delimiter="\t"),
    "utf-16 with no mark": lambda rows: saved(rows, "utf-16-be"),
    "semicolons, declared": lambda rows: b"sep=;\r\n" + saved(rows, delimiter=";"),
    "old mac lines, all quoted": lambda rows: saved(rows, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "titles": lambda rows: saved([["一覧, 12月分"], ["date", "2024/12/10"], [], *rows]),
    "empty rows": lambda rows: saved([*rows[:2], [], [" "], *rows[2:], [""] * len(rows[0])]) + b"\x1a",
    "headings in capitals": lambda rows: saved(
        [[h.upper().replace("_", " ") + " " for h in rows[0]], *rows[1:]]
    ),
    "columns reversed, with more": lambda rows: saved([["担当", *reversed(row), ""] for row in rows]),
    "spaces": each_cell(lambda cell: f"\u3000{cell} "),
    "full-width digits": each_cell(lambda cell: cell.translate(FULL_WIDTH)),
    "hyphens": each_cell(lambda c: "-".join(re.findall("^..|....", c)) if re.fullmatch(r"\d{22}", c) else c),
    "2024/4/1": days_as(lambda y, m, d: f"{y}/{m}/{d}"),
    "2024年4月1日": days_as(lambda y, m, d: f"{y}年{m}月{d}日"),
    "令和6年4月1日": days_as(lambda y, m, d: f"令和{y - 2018}年{m}月{d}日"),
    "R6.4.1": days_as(lambda y, m, d: f"R{y - 2018}.{m}.{d}"),
    "20240401": days_as(lambda y, m, d: f"{y}{m:02}{d:02}"),
    "xlsx": lambda rows: workbook([["一覧"], [], *rows]),
    "xlsx of text": lambda rows: workbook(rows, cell=str),
}
