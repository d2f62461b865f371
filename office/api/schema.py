from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter


class HashedTokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = "office.api.access.HashedTokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": "Token gacc_..."}


class DeskSchema(AutoSchema):
    """Documents the headers that every write shares."""

    def get_override_parameters(self) -> list[Any]:
        shared = []
        if self.method == "POST" and getattr(self.view, "keeps_answers", False):
            about = "Any text of your own. Sent again, it gets the first answer and writes nothing."
            shared.append(OpenApiParameter("Idempotency-Key", str, "header", description=about))
        if self.method == "PATCH":
            shared.append(OpenApiParameter("If-Match", str, "header", True, "The ETag that you last read."))
        return [*super().get_override_parameters(), *shared]
