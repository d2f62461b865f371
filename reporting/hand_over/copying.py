from dataclasses import dataclass


@dataclass(frozen=True)
class ToCopy:
    """One of the national program's boxes."""

    label: str
    shown: str
    to_paste: str
    was: str | None = None  # if it changed since the last report
