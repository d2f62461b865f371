import io
import json
from datetime import date
from decimal import Decimal

import pytest
from openpyxl import Workbook, load_workbook
from python_calamine import CalamineWorkbook

from incidents.wfigs.columns import LAYOUT as INCIDENTS
from office.services.unit_import import LAYOUT as UNITS
from office.tables import decoding, features, grids, sheet_reader
from office.tables.layout import FileRefused
from office.tables.reading import read_table
from office.tables.writing import xlsx_chunks


def saved(rows, path):
    if path.suffix == ".csv":
        path.write_text("".join(f"{','.join(row)}\n" for row in rows))
    else:
        workbook = Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(path)
    return path


@pytest.mark.parametrize("name", ["two.csv", "two.xlsx"])
@pytest.mark.parametrize(
    ("layout", "header", "extra"),
    [(UNITS, ["UnitId", "Name"], "Agency"), (INCIDENTS, ["UniqueFireIdentifier", "IncidentName"], "IrwinID")],
    ids=["units", "incidents"],
)
def test_a_second_table_is_not_lost_in_silence(tmp_path, name, layout, header, extra):
    def warnings(*rows):
        return read_table(saved(rows, tmp_path / name), layout).warnings

    first, wider = (header, ["1", "Upper"]), [*header, extra]
    assert warnings(*first, wider, ["2", "Lower", "x"]) == [
        "The file has more than one header. Reading began at row 4. Import each table on its own."
    ]
    assert "No row was read" in warnings(*first, wider)[0]
    assert warnings(["A title"], *first, header, ["2", "Lower"]) == []


def in_pieces(text, size):
    return [text[at : at + size] for at in range(0, len(text), size)]


def names(table):
    return [(row.number, row.cells["IncidentName"]) for row in table.rows]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\r\n", "\r"])
def test_csv_reads_the_same_wherever_its_pieces_end(end):
    text = end.join(["IrwinID,IncidentName", "1,Ash", "", '2,"Oak, Elm"', "3,Fir"])
    for size in range(1, 12):
        assert names(grids.read_csv(in_pieces(text, size), INCIDENTS)) == [
            (2, "Ash"),
            (4, "Oak, Elm"),
            (5, "Fir"),
        ]


def test_json_is_read_past_its_first_pieces_and_damage_is_placed_in_the_whole_file():
    listed = [
        {"attributes": {"IrwinID": n, "IncidentName": f"Fire {n}", "Other": "x" * 3000}} for n in range(99)
    ]
    text = json.dumps({"features": listed, "exceededTransferLimit": True}, indent=1)
    table = features.read_json(in_pieces(text, 999), INCIDENTS)
    assert names(table) == [(n + 1, f"Fire {n}") for n in range(99)]
    assert "more rows" in table.warnings[0]
    damaged = text.replace('"Fire 97"', "Fire 97")
    with pytest.raises(json.JSONDecodeError) as expected:
        json.loads(damaged)
    with pytest.raises(FileRefused) as refusal:
        features.read_json(in_pieces(damaged, 999), INCIDENTS)
    assert str(expected.value) in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"])
def test_a_letter_may_lie_across_two_pieces_far_into_the_file(monkeypatch, encoding):
    monkeypatch.setattr(decoding, "_CHUNK", 2001)
    for length in range(3998, 4003):
        text = "a" * length + "Café"
        assert decoding.decode(text.encode(encoding))[0] == text


def test_a_sheet_read_in_slices_keeps_every_cell_in_its_place(monkeypatch):
    book, expected = Workbook(), [[] for _ in range(300)]
    book.active.title = "Fires"
    for number in (*range(3, 100), *range(200, 301)):
        cells = [
            "" if number > 50 else "Left",
            f"Fire {number}",
            date(2026, 7, 22),
            "" if number > 9 else 1.5,
        ]
        expected[number - 1] = ["", *cells]
        for column, value in enumerate(cells, start=2):
            book.active.cell(number, column, value or None)
    book.create_sheet("Notes").append(["Last"])
    book.save(file := io.BytesIO())
    monkeypatch.setattr(sheet_reader, "SMALLEST_SLICE", 1000)
    read = [(name, [row if any(row) else [] for row in rows]) for name, rows in sheet_reader.sheets(file)]
    assert read == [("Fires", expected), ("Notes", [["Last"]])]


def test_a_workbook_is_sent_before_its_last_row_is_made():
    rows = ([f"{number**9:x}" * 9] for number in range(10**9))
    assert next(xlsx_chunks(["Name"], rows)).startswith(b"PK")


def test_a_workbook_keeps_numbers_text_and_gaps():
    row = [" <a> & b\x00", "007", Decimal("1E+3"), 0, -1.5, *[None, ""] * 12, "=far"]
    sheet = load_workbook(io.BytesIO(b"".join(xlsx_chunks(["Name"], [row])))).active
    assert [cell.value for cell in sheet[2]] == [" <a> & b", "007", 1000, 0, -1.5, *[None] * 24, "=far"]
    assert (sheet["AD2"].data_type, sheet.freeze_panes) == ("s", "A2")


def test_a_date_is_exported_to_excel_as_a_date():
    book = CalamineWorkbook.from_filelike(io.BytesIO(b"".join(xlsx_chunks(["Day"], [[date(2026, 7, 22)]]))))
    assert book.get_sheet_by_index(0).to_python() == [["Day"], [date(2026, 7, 22)]]
