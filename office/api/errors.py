from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.views import exception_handler

from office.data.writing import StaleVersion
from office.services.submissions import KeyReused


class VersionRequired(exceptions.APIException):
    status_code = status.HTTP_428_PRECONDITION_REQUIRED
    default_detail = "Send the record's ETag in If-Match, so that nobody's change is overwritten."


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    """Turn what services raise into the API's answers."""
    if isinstance(error, StaleVersion):
        detail = "The record has changed since you read it. Read it again, and send its new ETag."
        return Response({"detail": detail}, status.HTTP_412_PRECONDITION_FAILED)
    if isinstance(error, KeyReused):
        detail = "This Idempotency-Key was used for a different request. Send a new key."
        return Response({"detail": detail}, status.HTTP_422_UNPROCESSABLE_ENTITY)
    if isinstance(error, ValidationError):
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        error = exceptions.ValidationError(
            {
                "non_field_errors" if name == NON_FIELD_ERRORS else name: texts
                for name, texts in by_field.items()
            }
        )
    return exception_handler(error, context)
