"""What every API view shares: idempotency keys and versions."""

import json
from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from django.db import models
from django.http import HttpResponse
from rest_framework import exceptions, serializers, viewsets
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import VersionRequired
from office.api.parsing import refuse_far_dates, refuse_unstorable
from office.data.writing import StaleVersion
from office.models import User
from office.services.submissions import carry_out_once, fingerprint_of

Record = TypeVar("Record", bound=models.Model)


class DeskViewSet(viewsets.GenericViewSet[Record]):
    lookup_value_regex = "[0-9]{1,18}"
    keeps_answers = True
    shown_once: list[str] = []  # secrets, which are not kept for a repeat

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def body(self) -> dict[str, Any]:
        return cast(dict[str, Any], self.request.data)  # the parsers let only objects through

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        key = request.headers.get("Idempotency-Key", "").strip()
        if key and request.method == "POST" and self.keeps_answers and "post" in vars(self):
            if len(key) > 255 or not key.isprintable():
                raise exceptions.ParseError("An Idempotency-Key is plain text of at most 255 characters.")
            vars(self)["post"] = self._once(vars(self)["post"], key)

    def _once(self, handler: Callable[..., Response], key: str) -> Callable[..., HttpResponse]:
        def post(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
            def carry_out() -> HttpResponse:
                response = self.finalize_response(request, handler(request, *args, **kwargs))
                response.render()
                return response

            sent = sorted((name, repr(value), getattr(value, "size", 0)) for name, value in self.body.items())
            fingerprint = fingerprint_of(request.path, sent)
            return carry_out_once(
                user=self.user,
                key=key,
                fingerprint=fingerprint,
                carry_out=carry_out,
                shown_once=self.shown_once,
            )

        return post

    def read(
        self, shape: type[serializers.BaseSerializer[Any]], besides: Iterable[str] = (), **options: Any
    ) -> dict[str, Any]:
        """The request's checked values. A misspelt field is refused, where it would be lost in silence.

        `besides` are names that the answer adds, so that a record can be sent back whole.
        """
        sent = shape(
            data=self.request.data,
            context=self.get_serializer_context() | options.pop("context", {}),
            **options,
        )
        known = {
            *getattr(sent, "fields", ()),
            *getattr(self.get_serializer(), "fields", ()),
            "warnings",
            *besides,
        }
        if unknown := sorted(set(self.request.data) - known):
            raise exceptions.ValidationError(
                {ascii(name)[1:-1]: ["There is no such field."] for name in unknown}
            )
        refuse_unstorable(self.body)
        sent.is_valid(raise_exception=True)
        refuse_far_dates(sent.validated_data)
        return dict(sent.validated_data)

    def version_of(self, record: Record) -> str:
        return fingerprint_of(self.get_serializer(record).data)[:16]

    def version_sent(self) -> str:
        # Compression marks an ETag as weak on its way out, so the mark is ignored on its way back.
        version = self.request.headers.get("If-Match", "").strip().removeprefix("W/").strip('"')
        if version in ("", "*"):
            raise VersionRequired
        return version

    def unchanged_object(self) -> Record:
        """The record, if If-Match still fits it. Call inside the write."""
        record = self.get_object()
        if self.version_sent() != self.version_of(record):
            raise StaleVersion
        return record

    def refuse_changes(self, record: Record, names: Iterable[str], *, instead: str) -> None:
        """For fields that no PATCH changes. A record sent back whole passes; a new value is not lost in silence."""
        now = json.loads(JSONRenderer().render(self.get_serializer(record).data))
        if changed := [name for name in names if self.body.get(name, now[name]) != now[name]]:
            raise exceptions.ValidationError(
                {name: [f"This is not changed here. {instead}"] for name in changed}
            )

    def answer(self, record: Record, status: int = 200, **besides: Any) -> Response:
        data = {**self.get_serializer(record).data, **besides}
        return Response(data, status, headers={"ETag": f'"{self.version_of(record)}"'})

    def paged(self, rows: Any, shape: type[serializers.BaseSerializer[Any]]) -> Response:
        return self.get_paginated_response(shape(self.paginate_queryset(rows), many=True).data)

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.answer(self.get_object())
