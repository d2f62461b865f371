import pytest
from openpyxl import Workbook

from incidents.wfigs.columns import LAYOUT as INCIDENTS
from office.services.unit_import import LAYOUT as UNITS
from office.tables.reading import read_table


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
