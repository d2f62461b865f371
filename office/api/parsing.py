import io
from collections.abc import Mapping
from typing import IO, Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

from office.rules.json_text import OverLimit, check_depth, too_deep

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
