"""Each reader is given files that would fill the memory, in a process that has 500 MB in all."""

import json
import re
import sys
import zipfile
from pathlib import Path
from subprocess import PIPE, Popen

import pytest

from tests.uploads.bad_files import (
    HEADER,
    LAUGHS,
    bomb,
    kml,
    ods,
    one_string_in_many_cells,
    picture,
    xls,
    xlsx,
    zipped,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")

MB = 1_000_000
SHEET = "xl/worksheets/sheet1.xml"
TOO_MUCH_MEMORY = "takes over (1,500|300) MB of memory"
ROW = "<table:table-row table:number-rows-repeated='{}'>{}</table:table-row>"
CELL = "<table:table-cell office:value-type='float' office:value='1' table:number-columns-repeated='{}'/>"
ONE_ARC_MANY_TIMES = {
    "arcs": [[[-111, 40], [-112, 40], [-112, 41]] * 1000],
    "objects": {"psas": {"type": "Polygon", "id": "GB01", "arcs": [[0] * 100_000]}},
}

# Each has what makes the file, and what the refusal must say.
TABLES = {
    "zip bomb": (lambda: bomb(SHEET, 4000, padding=4 * MB), "unpacks to over (1,500|300) MB"),
    "small zip bomb": (lambda: bomb(SHEET, 250), "over 200 times its size"),
    "zip bomb that claims to be small": (lambda: bomb(SHEET, 100, claims=99), "over 200 times its size"),
    "shared strings bomb": (lambda: bomb("xl/sharedStrings.xml", 250), "over 200 times its size"),
    "bzip2": (lambda: zipped({SHEET: " "}, zipfile.ZIP_BZIP2), "Only plain zip"),
    "many parts": (lambda: zipped(dict.fromkeys(map(str, range(10_001)), ""), 0), "over 10,000 parts"),
    "one long shared string": (lambda: one_string_in_many_cells(5 * MB, 1), "over 131,072 characters"),
    "far corner": (lambda: xlsx('<row r="999999"><c r="XFD999999"><v>1</v></c></row>'), "40,000,000 cells"),
    "far corner, spelled oddly": (lambda: xlsx("<row><c r='XFD999999'><v>1</v></c></row>"), "40,000,000 cells"),
    "far cell, spelled oddly": (lambda: xlsx("<row><c r='XFD5000'><v>1</v></c></row>"), TOO_MUCH_MEMORY),
    "far corner in Excel 97": (lambda: xls((0, 0), (65_535, 1000)), TOO_MUCH_MEMORY),
    "entities in a workbook": (
        lambda: xlsx('<row><c t="inlineStr"><is><t>&e10;</t></is></c></row>', prologue=LAUGHS),
        "cannot be opened as a workbook",
    ),
    "damaged packing": (lambda: xlsx()[:45] + b"\xff" * 9 + xlsx()[54:], "cannot be opened as a workbook"),
    "deep JSON": (lambda: b"[" * 9 * MB, "the limit is 32 levels"),
    "JSON 33 deep": (lambda: b'{"features": [' + b"[" * 33 + b"]" * 33 + b"]}", "the limit is 32 levels"),
    "JSON of empty lists": (lambda: b"[[" + b"[]," * 3 * MB + b"0]]", "over 4,000,000 values"),
    "JSON of empty rows": (lambda: b"[" + b"0," * 4 * MB + b"0]", "more than (150|50|10),000 rows"),
    "long JSON value": (lambda: b'[{"attributes": {"Name": "%s", "IrwinID": "%s"}}]' % ((b"x" * MB,) * 2), "131,072"),
    "endless line": (lambda: HEADER + b"x" * 9 * MB, "over 1,000,000 characters"),
    "millions of columns": (lambda: HEADER + b"," * 9 * MB, "over 1,000,000 characters"),
    "millions of columns over lines": (lambda: HEADER + b'"a\n",' * MB, "over 1,000,000 characters"),
    "more columns than Excel": (lambda: HEADER + b"," * 16_384, "over 16,384 columns"),
    "millions of line ends": (lambda: HEADER + b"\r" * 3 * MB, "more than 2,000,000 lines"),
    "vast picture": (lambda: picture(500_000), "holds no table"),
}  # fmt: skip
MAPS = {
    "deep JSON": (lambda: b"[" * MB, "the limit is 32 levels"),
    "JSON 33 deep": TABLES["JSON 33 deep"],
    "JSON of empty lists": (lambda: b"[" + b"[]," * 6 * MB + b"0]", "over 4,000,000 values"),
    "vast picture": (lambda: picture(500_000), "not a map file"),
}
FILES = {
    "incidents": TABLES,
    "units": {name: TABLES[name] for name in ("zip bomb", "far cell, spelled oddly", "JSON of empty rows")},
    "resources": {
        "zip bomb": TABLES["zip bomb"],
        "repeated OpenDocument cell": (lambda: ods(ROW.format(5000, CELL.format(16_000))), TOO_MUCH_MEMORY),
        "one string in every row": (lambda: one_string_in_many_cells(30_000, 1000), "hold over 10 MB"),
        "one string in too many rows": (lambda: one_string_in_many_cells(100_000, 99_000), TOO_MUCH_MEMORY),
    },
    "perimeter": MAPS | {
        "zip bomb": (lambda: bomb("doc.kml", 4000), "at most 20 MB"),
        "zip bomb that claims to be small": (lambda: bomb("doc.kml", 4000, claims=99), "at most 20 MB"),
        "bzip2": (lambda: zipped({"doc.kml": " "}, zipfile.ZIP_BZIP2), "Only plain zip"),
        "many parts": TABLES["many parts"],
        "entities": (lambda: f"{LAUGHS}<kml>&e10;</kml>".encode(), "declares entities"),
        "long default attribute": (
            lambda: b'<!DOCTYPE k [<!ATTLIST a b CDATA "%s">]><k>%s</k>' % (b"x" * MB, b"<a/>" * 99_000),
            "declares entities or attributes",
        ),
        "long namespace": (
            lambda: b'<k xmlns="%s">%s</k>' % (b"x" * MB, b"".join(b"<a%d/>" % n for n in range(9000))),
            "holds no polygon",
        ),
        "deep KML": (lambda: b"<a>" * 99_000 + b"</a>" * 99_000, "the limit is 32 levels"),
        "millions of tags": (lambda: b"<k>" + b"<a/>" * 4 * MB + b"</k>", "over 200,000 tags"),
        "millions of corners": (lambda: kml("11,41 " * 3 * MB), "at most 200,000 corners"),
    },
    "boundaries": MAPS | {
        "many features": (lambda: b"[" + b"{}," * 5000 + b"{}]", "over 5,000 features"),
        "one arc many times": (lambda: json.dumps(ONE_ARC_MANY_TIMES).encode(), "over 1,000,000 corners"),
    },
    "area": {
        "deep list": (lambda: b"a = " + b"[" * 99_000, "nested too deeply"),
        "long dotted key": (lambda: b"a." * 400_000 + b"a = 1", "over 100 dots"),
    },
}  # fmt: skip
MEGABYTES = {"incidents": 400, "units": 20, "resources": 10, "perimeter": 20, "boundaries": 50, "area": 1}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("uploads") / "file"
    command = [sys.executable, "-m", "tests.uploads.capped_reader"]
    with Popen(command, cwd=Path(__file__).parents[2], stdin=PIPE, stdout=PIPE, text=True) as reader:

        def outcome(kind, content, padded_to=None):
            with path.open("wb") as file:
                file.write(content)
                file.truncate(padded_to)
            print(json.dumps([kind, str(path)]), file=reader.stdin, flush=True)
            return json.loads(reader.stdout.readline())

        yield outcome
        reader.kill()


def is_refusal(outcome, words):
    return re.match(rf"(FileRefused|OverLimit|Unreadable): .*({words})", outcome)


@pytest.mark.parametrize("kind", FILES)
def test_a_file_that_would_fill_the_memory_is_refused_by_the_name_of_its_limit(read, kind):
    outcomes = {name: read(kind, make()) for name, (make, _) in FILES[kind].items()}
    assert {name: said for name, said in outcomes.items() if not is_refusal(said, FILES[kind][name][1])} == {}


@pytest.mark.parametrize("kind", MEGABYTES)
def test_a_file_one_byte_too_large_is_refused(read, kind):
    assert is_refusal(read(kind, b"", padded_to=MEGABYTES[kind] * MB + 1), f" {MEGABYTES[kind]} MB")


@pytest.mark.parametrize(
    ("start", "words"),
    [(HEADER + b"," * 5 * MB, "1,000,000"), (b"[" * 5 * MB, "32 levels")],
    ids=["csv", "json"],
)
def test_a_large_file_that_is_wrong_from_its_start_is_not_read_whole(read, start, words):
    assert is_refusal(read("incidents", start, padded_to=400 * MB), words)


def test_files_just_inside_the_limits_are_read(read):
    assert read("incidents", one_string_in_many_cells(131_072, 3)) == "Read 3"
    assert read("incidents", HEADER + b"a" + b"," * 16_383) == "Read 1"
    assert read("incidents", HEADER + b"a,b" + b"\r" * 200_000) == "Read 1"
    brackets_in_text = json.dumps([{"attributes": {"IrwinID": '\\"' + "[" * 99, "IncidentName": "{" * 99}}])
    assert read("incidents", brackets_in_text.encode()) == "Read 1"
    assert is_refusal(read("incidents", xls((0, 0), (9, 9))), "lacks an IrwinID")
    assert is_refusal(read("incidents", ods(ROW.format(9, CELL.format(9)))), "lacks an IrwinID")
