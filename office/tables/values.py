"""Numbers and dates in a file. What one cell leaves open (1,234 or 3/4/2026), the rest of the file settles."""

import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from decimal import Decimal, InvalidOperation

from dateutil import parser

from office.rules.text import Unreadable
from office.rules.times import YEARS, ZONE_HOURS

BLANKS = frozenset({"null", "<null>", "none", "nan", "nat", "n/a", "na", "#n/a", "-", "--", "—", "unk"})

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_EXCEL_EPOCH = datetime(1899, 12, 30, tzinfo=UTC)
_ZONE_SECONDS = {name: hours * 3600 for name, hours in ZONE_HOURS.items()}
_DECIMAL_COMMA = re.compile(r"\d,(\d{1,2}|\d{4,})(E[+-]?\d+)?$|\d\.\d{3},\d|\d\.\d{3}\.\d{3}|\d{4},\d", re.I)
_DECIMAL_POINT = re.compile(r"\d\.(\d{1,2}|\d{4,})$|\d,\d{3}\.\d|\d,\d{3},\d{3}|\d{4}\.\d")
_NUMERIC_DATE = re.compile(r"(\d{1,2})([/.-])(\d{1,2})\2(\d{4}|\d\d)\b")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}({re.escape(mark)}\d{{3}})+([{other}]\d*)?")
    for mark, other in (",.", ".,")
}
_DECORATION = re.compile(r"[\s$%'’°]|acres?|ac\.?$", re.I)


@dataclass(frozen=True)
class Spelling:
    decimal_comma: bool = False
    day_first: bool = False

    @classmethod
    def of(cls, *, numbers: Iterable[str], dates: Iterable[str]) -> "Spelling":
        commas = points = day_first = month_first = 0
        for text in numbers:
            if not text.isdigit():
                commas += bool(_DECIMAL_COMMA.search(text))
                points += bool(_DECIMAL_POINT.search(text))
        for text in dates:
            if match := _NUMERIC_DATE.match(text):
                day_first += int(match[1]) > 12 or match[2] == "."
                month_first += int(match[3]) > 12
        return cls(decimal_comma=commas > points, day_first=day_first > month_first)

    def number(self, text: str) -> Decimal:
        plain = text
        if self.decimal_comma or not _NUMBER.fullmatch(plain):
            plain = _DECORATION.sub("", text).replace("−", "-")
            # A spreadsheet's other ways of writing minus.
            plain = re.sub(r"^\((.+)\)$|^(.+)-$", r"-\1\2", plain)
            grouping, other = ".," if self.decimal_comma else ",."
            if _GROUPED[grouping].fullmatch(plain):
                plain = plain.replace(grouping, "")
            elif "," in plain and "." in plain and _GROUPED[other].fullmatch(plain):
                plain = plain.replace(other, "")
            plain = plain.replace(",", ".")
        try:
            if len(plain) < 40 and _NUMBER.fullmatch(plain):
                return Decimal(plain)
        except InvalidOperation:
            pass
        raise Unreadable("is not a number")

    def instant(self, text: str) -> datetime | None:
        """To the second, and in UTC unless the cell gives a zone. The start of 1970 means empty."""
        try:
            found = self._instant(text)
            found = found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)
        except (ValueError, OverflowError, ArithmeticError, parser.UnknownTimezoneWarning) as error:
            raise Unreadable("is not a date") from error
        if abs(found - _EPOCH) < timedelta(days=1):
            return None
        if found.year not in YEARS:
            raise Unreadable("is not a date")
        return found.replace(microsecond=0)

    def _instant(self, text: str) -> datetime:
        if len(text) == 13 and text.isdigit():
            return _EPOCH + timedelta(milliseconds=int(text))
        if re.fullmatch(r"(19|20)\d{6}(\d{6})?", text):
            return parser.parse(text)
        if re.match(r"\d{4}[/-]\d\d[/-]\d\d", text):
            try:
                return datetime.fromisoformat(text.replace("/", "-"))
            except ValueError:
                pass
        try:
            return _counted_from_epoch(self.number(text))
        except Unreadable:
            return self._spelled_out(text)

    def _spelled_out(self, text: str) -> datetime:
        if len(text) > 60:
            raise ValueError(text)
        day_first = self.day_first and not re.match(r"\d{4}", text)
        with warnings.catch_warnings():
            warnings.simplefilter("error", parser.UnknownTimezoneWarning)
            # The parser fills what is missing from a default: two defaults show whether the date is whole.
            one, other = (
                parser.parse(text, dayfirst=day_first, tzinfos=_ZONE_SECONDS, default=default)
                for default in (datetime(2000, 1, 1), datetime(2004, 3, 3))  # noqa: DTZ001
            )
        if one != other:
            raise ValueError(text)
        return one


def _counted_from_epoch(count: Decimal) -> datetime:
    if 10_000 < count < 100_000:  # a spreadsheet's days
        return _EXCEL_EPOCH + timedelta(seconds=round(count * 86_400))
    if count and abs(count) < 10**8:
        raise ValueError(count)
    return _EPOCH + timedelta(milliseconds=int(count if abs(count) >= 10**10 else count * 1000))


def is_yes(text: str) -> bool:
    return text.lower() in ("1", "1.0", "1,0", "-1", "true", "t", "yes", "y")
