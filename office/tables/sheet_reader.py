"""A program: a workbook on standard input, and its sheets' rows on standard output.

calamine takes memory for every cell out to the farthest, and ends its process if it gets none.
So it runs here, under a cap, and never in the server or the worker.
"""

import io
import pickle
import sys
from contextlib import suppress

UNREADABLE, CELL_TOO_LONG, TOO_MUCH_TEXT, TOO_MANY_CELLS = 3, 4, 5, 6  # exit codes


def _cap(megabytes: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_AS: megabytes * 1_000_000,
            resource.RLIMIT_CPU: seconds,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in caps.items():
            with suppress(ValueError):  # a lower cap is in force, or the system has none of this kind
                resource.setrlimit(kind, (most, most))


def _send_sheets(most_characters: int, longest_cell: int) -> int:
    """Each sheet's name, then its rows, each pickled on its own."""
    from python_calamine import CalamineWorkbook

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    for name in workbook.sheet_names:
        sheet = workbook.get_sheet_by_name(name)
        sys.stdout.buffer.write(pickle.dumps(name))
        for row in sheet.iter_rows() if sheet.height else ():
            sent = pickle.dumps(row if row.count("") < len(row) else [])
            if len(sent) > longest_cell and any(len(str(cell)) > longest_cell for cell in row):
                return CELL_TOO_LONG
            if (most_characters := most_characters - len(sent)) < 0:
                return TOO_MUCH_TEXT
            sys.stdout.buffer.write(sent)
        del sheet
    return 0


def main() -> int:
    megabytes, seconds, most_characters, longest_cell = map(int, sys.argv[1:])
    _cap(megabytes, seconds)
    try:
        return _send_sheets(most_characters, longest_cell)
    except MemoryError:
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        return TOO_MANY_CELLS if "Cell limit exceeded" in str(error) else UNREADABLE


if __name__ == "__main__":
    sys.exit(main())
