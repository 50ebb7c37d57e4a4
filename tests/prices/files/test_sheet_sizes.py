import io
import random
import struct
from pathlib import Path
from zipfile import ZipFile

import openpyxl
import pytest
import python_calamine

from tests.support.prices import GOOD, contents, load, write_files
from volcp_tui.errors import InputError
from volcp_tui.prices import limits
from volcp_tui.prices.files.binary import ZipArchive
from volcp_tui.prices.files.sheet_sizes import check_packed_sheets, check_xls_sheets

WORKBOOKS = Path(__file__).parent / "workbooks"
SHEET = "xl/worksheets/sheet1.xml"
ODS_NUMBER = '<table:table-cell office:value-type="float" office:value="1" {}/>'
ODS_BLANKS = '<table:table-cell table:number-columns-repeated="{}"/>'


def stored(name):
    return (WORKBOOKS / name).read_bytes()


def edited(book, old, new):
    """Replace a text in every part of a packed workbook, and in the parts' names."""
    old, new = (text.encode() if isinstance(text, str) else text for text in (old, new))
    packed = io.BytesIO()
    with ZipFile(io.BytesIO(book)) as source, ZipFile(packed, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name.encode().replace(old, new).decode(), source.read(name).replace(old, new))
    return packed.getvalue()


def xlsx(*strays, titles=("Sheet1",), rows=3):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title in titles:
        sheet = book.create_sheet(title)
        sheet.append(["Date", "Close"])
        for day in range(rows):
            sheet.append([40000 + day, 10 + day % 7])
    for cell in strays:
        book.worksheets[-1][cell] = "note"
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def xlsx_ending(rows, **options):
    return edited(xlsx(**options), "</sheetData>", rows + "</sheetData>")


def xlsb_with_cell(row, column):
    end_of_cells = b"\x92\x01\x00"
    records = b"\x00\x19" + struct.pack("<I21x", row - 1) + b"\x05\x10" + struct.pack("<IId", column - 1, 0, 1)
    return edited(stored("typed.xlsb"), end_of_cells, records + end_of_cells)


def ods_ending(*rows):
    """Each row is how often it repeats, and its cells. Four rows come before them."""
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'
    xml = "".join(row.format(*one) for one in rows)
    return edited(stored("typed.ods"), "</table:table>", xml + "</table:table>")


def with_prefixes(book):
    for tag in ("<row", "</row", "<c ", "</c>", "<is", "</is"):
        book = edited(book, tag, tag.replace("</", "</x:") if "/" in tag else tag.replace("<", "<x:"))
    return book


def far_ods():
    return ods_ending((1048571, ODS_BLANKS.format(1024)), (1, ODS_BLANKS.format(25) + ODS_NUMBER.format("")))


FAR_ROW = '<row r="1048576"><c r="Z1048576"><v>1</v></c></row>'
STRAYS = {
    "xlsx": (lambda: xlsx("Z1048576"), "Z1048576 of sheet 'Sheet1'"),
    "far corner": (lambda: xlsx("XFD1048576"), "XFD1048576"),
    "down, beside a wider note": (lambda: xlsx("A1048576", "Z1"), "A1048576"),
    "to the right of a long table": (lambda: xlsx("XFD2", rows=500), "XFD2 "),
    "a later sheet": (lambda: xlsx("Z1048576", titles=["A", "P&L"]), "Z1048576 of sheet 'P&L'"),
    "many sheets": (lambda: xlsx_ending(FAR_ROW.replace("1048576", "30000"), titles="ABCD"), "Z30000"),
    "wrong dimension": (lambda: xlsx_ending(FAR_ROW), "Z1048576"),
    "lower case": (lambda: xlsx_ending(FAR_ROW.replace("Z", "z")), "Z1048576"),
    "unnumbered cells": (lambda: xlsx_ending(f'<row r="900000">{"<c/>" * 25}<c><v>1</v></c></row>'), "Z900000"),
    "unnumbered rows": (lambda: xlsx_ending("<row/>" * 995 + f"<row>{'<c/>' * 16383}<c><v>1</v></c></row>"), "XFD1000"),
    "prefixes": (lambda: with_prefixes(xlsx_ending(FAR_ROW.replace("<v>1</v>", "<is><t>x</t></is>"))), "Z1048576"),
    "stored elsewhere": (lambda: edited(xlsx("Z1048576"), SHEET, "xl/data/first.part"), "Z1048576"),
    "xlsb with wrong corners": (lambda: xlsb_with_cell(1048576, 26), "Z1048576 of sheet 'Sheet1'"),
    "ods": (far_ods, "Z1048576 of sheet 'Sheet1'"),
    "ods, repeated": (lambda: ods_ending((99996, ODS_NUMBER.format('table:number-columns-repeated="95"'))), "CQ100000"),
    "ods, a formula": (
        lambda: ods_ending((999995, ""), (1, ODS_BLANKS.format(25) + '<table:table-cell table:formula="of:=1"/>')),
        "Z1000000",
    ),
    "xls": (lambda: stored("stray.xls"), "IU65536 of sheet 'Kurse €'"),
    "xls in small sectors": (lambda: stored("stray_small.xls"), "IV65536 of sheet 'T0'"),
}
HARMLESS = {
    "a note some way down": lambda: xlsx("Z5000"),
    "formatted blanks": lambda: xlsx_ending('<row r="1048576"><c r="Y1048576" s="0"/><c r="Z1048576"></c></row>'),
    "too wide a dimension": lambda: edited(xlsx(), "A1:B4", "A1:XFD1048576"),
    "too wide corners in xlsb": lambda: edited(
        stored("typed.xlsb"), b"\x94\x01\x10" + bytes(16), b"\x94\x01\x10" + struct.pack("<4I", 0, 1048575, 0, 16383)
    ),
    "LibreOffice's trailing blanks": lambda: ods_ending((1048572, ODS_BLANKS.format(16384))),
}


@pytest.mark.parametrize(("book", "place"), STRAYS.values(), ids=STRAYS)
def test_a_stray_cell_is_named_before_room_is_made_for_it(tmp_path, monkeypatch, book, place):
    monkeypatch.setattr(python_calamine, "CalamineWorkbook", None)
    dataset = load(write_files(tmp_path, {"book.xlsx": book(), "good.csv": GOOD}))
    assert list(contents(dataset)) == ["GOOD"]
    assert [note.file for note in dataset.skipped] == ["book.xlsx"]
    assert f"cell {place}" in dataset.skipped[0].message


@pytest.mark.parametrize("book", HARMLESS.values(), ids=HARMLESS)
def test_what_costs_little_is_read(tmp_path, book):
    (prices,) = contents(load(write_files(tmp_path, {"book.xlsx": book()}))).values()
    assert len(prices) == 3


@pytest.mark.parametrize(("stray", "is_read"), [("J45", True), ("J46", False)])
def test_each_filled_cell_earns_room_for_fifty(tmp_path, monkeypatch, stray, is_read):
    monkeypatch.setattr(limits, "SPARE_CELLS", 0)
    assert bool(load(write_files(tmp_path, {"book.xlsx": xlsx(stray)})).series) == is_read


@pytest.mark.parametrize("suffix", ["xls", "xlsb", "ods"])
@pytest.mark.parametrize(("limit", "is_read"), [(12, True), (11, False)])
def test_a_full_workbook_has_a_limit_too(monkeypatch, suffix, limit, is_read):
    monkeypatch.setattr(limits, "WORKBOOK_CELLS", limit)
    monkeypatch.setattr(limits, "MEBIBYTE", 50)  # so that tags fall across the pieces that are read
    dataset = load(WORKBOOKS / f"typed.{suffix}")
    assert ("more cells than the limit" not in str(dataset.skipped)) == is_read


@pytest.mark.parametrize("name", ["typed.xls", "stray_small.xls", "typed.xlsb", "typed.ods"])
def test_damage_raises_nothing_but_a_refusal(name):
    rng = random.Random(0)

    def damaged(data):
        data = bytearray(data[: rng.randrange(len(data) * 4)])
        for _ in range(len(data) // 50):
            data[rng.randrange(len(data))] = rng.randrange(256)
        return bytes(data)

    for _ in range(200):
        try:
            if name.endswith(".xls"):
                check_xls_sheets(damaged(stored(name)))
            else:
                archive = ZipArchive(stored(name))
                part = archive.read(rng.choice(archive.members))
                check_packed_sheets(ZipArchive(edited(stored(name), part, damaged(part))))
        except InputError as error:
            assert "lies far out" in str(error)
