"""Files that are small to send and vast to read. Each maker gives bytes; `top` is a header that the reader knows."""

import io
import struct
import zipfile
import zlib
from random import Random

MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'
HEADINGS = ("IrwinID", "IncidentName", "Name", "Type", "State", "Code")  # every importer finds its own
HEADER = ",".join(HEADINGS).encode() + b"\n"
LAUGHS = '<!DOCTYPE x [<!ENTITY e0 "ha">{}]>'.format(
    "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
)


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def bomb(name, megabytes, *, claims=None, padding=0):
    """An archive of one part full of spaces. One packed megabyte is repeated, so it takes no time to make."""
    packer = zlib.compressobj(wbits=-15)
    packed = (
        packer.compress(b" " * 1_000_000) + packer.flush(zlib.Z_FULL_FLUSH)
    ) * megabytes + packer.flush()
    content = bytearray(zipped({name: packed, "padding": Random(1).randbytes(padding)}, zipfile.ZIP_STORED))
    size = claims or megabytes * 1_000_000
    for method_at in (8, content.rindex(b"PK\x01\x02", 0, content.rindex(b"PK\x01\x02")) + 10):
        struct.pack_into("<H", content, method_at, zipfile.ZIP_DEFLATED)
        struct.pack_into(
            "<I", content, method_at + 6, zlib.crc32(b" " * (claims or 0))
        )  # true of what it claims
        struct.pack_into("<I", content, method_at + 14, size)
    return bytes(content)


def xlsx(rows="", *, strings="", prologue=""):
    header = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in HEADINGS)
    return zipped({
        "_rels/.rels": f'<Relationships {PACKAGE}><Relationship Id="a" Type="{RELATIONS}/officeDocument" '
        'Target="xl/workbook.xml"/></Relationships>',
        "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{RELATIONS}"><sheets>'
        '<sheet name="Fires" sheetId="1" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships {PACKAGE}><Relationship Id="a" Type="{RELATIONS}/worksheet" '
        'Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/sharedStrings.xml": f"<sst {MAIN}>{strings}</sst>",
        "xl/worksheets/sheet1.xml": f"{prologue}<worksheet {MAIN}><sheetData><row>{header}</row>{rows}"
        "</sheetData></worksheet>",
    })  # fmt: skip


def one_string_in_many_cells(length, cells):
    return xlsx('<row><c t="s"><v>0</v></c></row>' * cells, strings=f"<si><t>{'x' * length}</t></si>")


def ods(rows):
    return zipped({
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest:manifest/>",
        "content.xml": f'<office:document-content><table:table table:name="Fires">{rows}</table:table>'
        "</office:document-content>",
    })  # fmt: skip


def xls(*cells):
    """Excel 97: a number at each (row, column), in a compound file of one stream."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(what):
        return record(0x809, struct.pack("<HH12x", 0x600, what))

    def entry(name, kind, child, first, size):
        named = name.encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", named, len(named) + 2, kind, 1, -1, -1, child, first, size)

    book = begin(5) + record(0x85, struct.pack("<IHBB1s", 37, 0, 1, 0, b"S")) + record(0xA)
    numbers = b"".join(record(0x203, struct.pack("<HHHd", *cell, 0, 1)) for cell in cells)
    stream = (book + begin(0x10) + numbers + record(0xA)).ljust(4096, b"\0")
    head = struct.pack(
        "<8s16x5H6x9i",
        bytes.fromhex("d0cf11e0a1b11ae1"),
        0x3E,
        3,
        0xFFFE,
        9,
        6,
        0,
        1,
        1,
        0,
        4096,
        -2,
        0,
        -2,
        0,
    )
    sectors = struct.pack("<10i", -3, -2, *range(3, 10), -2)
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return (
        (head + bytes(4)).ljust(512, b"\xff")
        + sectors.ljust(512, b"\xff")
        + folder.ljust(512, b"\0")
        + stream
    )


def picture(side):
    """A PNG that claims to be this many pixels each way."""
    head = b"IHDR" + struct.pack(">IIBBBBB", side, side, 8, 2, 0, 0, 0)
    return b"\x89PNG\r\n\x1a\n" + struct.pack(">I", 13) + head + struct.pack(">I", zlib.crc32(head))


def kml(corners):
    ring = f"<LinearRing><coordinates>{corners}</coordinates></LinearRing>"
    return f"<kml><Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></kml>".encode()
