from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.web.files import pdf_response
from reporting.briefings.filters import BriefingFilter
from reporting.briefings.models import Briefing, Product
from reporting.briefings.selectors.archive import issues
from reporting.briefings.selectors.products import GROUPINGS, compose
from reporting.briefings.services import issue_briefing


class BriefingSerializer(RecordSerializer[Briefing]):
    issued_by = username_of()
    readers = serializers.IntegerField(read_only=True)
    unsent = serializers.IntegerField(
        read_only=True, help_text="Emails that are waiting, or being tried again."
    )

    class Meta:
        model = Briefing
        exclude = ["pdf"]
        read_only_fields = ["day", "issued_at", "is_scheduled", "document"]
        validators: list[Any] = []


class ListedBriefingSerializer(BriefingSerializer):
    class Meta(BriefingSerializer.Meta):
        exclude = ["pdf", "document"]


class PreviewSerializer(serializers.Serializer[Any]):
    product = serializers.ChoiceField(Product.choices)
    by = serializers.ChoiceField(list(GROUPINGS), default="", help_text="Narrows the situation report.")


class BriefingViewSet(DeskViewSet[Briefing]):
    """Each issue as it went out. POST issues one now; none is changed afterwards."""

    queryset = issues()
    serializer_class = BriefingSerializer
    filterset_class = BriefingFilter

    @extend_schema(responses=ListedBriefingSerializer(many=True))
    def list(self, request: Request) -> Response:
        return self.paged(self.filter_queryset(issues().defer("document")), ListedBriefingSerializer)

    def create(self, request: Request) -> Response:
        briefing = issue_briefing(by=self.user, **self.read(BriefingSerializer))
        return self.answer(self.get_queryset().get(pk=briefing.pk), 201)

    @extend_schema(parameters=[PreviewSerializer], responses=dict, filters=False)
    @action(detail=False)
    def preview(self, request: Request) -> Response:
        """A product's document as it would go out now."""
        asked = PreviewSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        return Response(asdict(compose(now=timezone.now(), **asked.validated_data)))

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        kept = self.get_object().pdf
        return pdf_response(bytes(kept.content), kept.name.removesuffix(".pdf"))
