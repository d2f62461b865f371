import io
from collections.abc import Mapping
from datetime import date
from typing import IO, Any

from django.http import QueryDict
from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.parsers import JSONParser

from office.rules.json_text import UNSTORABLE, OverLimit, check_depth, is_unstorable, too_deep
from office.rules.times import YEARS

MAX_BODY_BYTES = 1_000_000


class BoundedJSONParser(JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        body = stream.read(MAX_BODY_BYTES + 1)
        if len(body) > MAX_BODY_BYTES:
            raise ParseError("The request is larger than 1 MB.")
        try:
            check_depth(body.decode(errors="replace"))
            parsed = super().parse(io.BytesIO(body.removeprefix(b"\xef\xbb\xbf")), media_type, parser_context)
        except OverLimit as error:
            raise ParseError(str(error)) from error
        except RecursionError as error:  # in a charset whose brackets were not counted
            raise ParseError(str(too_deep())) from error
        if not isinstance(parsed, dict):
            raise ParseError("Send one JSON object.")
        return parsed


def refuse_unstorable(body: Mapping[str, Any]) -> None:
    """Text fields check for this themselves, but a field that looks up a record would ask the database."""
    sent = body.lists() if isinstance(body, QueryDict) else body.items()
    if names := [name for name, value in sent if is_unstorable(value)]:
        raise ValidationError({name: [UNSTORABLE] for name in names})


def refuse_far_dates(values: Mapping[str, Any]) -> None:
    """A model's own date field takes the year 9999, from which no day can be counted."""
    if names := [
        name for name, value in values.items() if isinstance(value, date) and value.year not in YEARS
    ]:
        raise ValidationError({name: [f"Give a year from {YEARS[0]} to {YEARS[-1]}."] for name in names})
