"""The glide path."""

from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.counts import CountSerializer, count_as_json, person_as_json
from dispatch.exports.days import glide_file
from dispatch.filters import GlideFilter
from dispatch.selectors.glide import GlideLine, GlidePath
from office.data.shared import shared_as
from office.selectors.area import current_area


class TallySerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    working = serializers.IntegerField()
    people = serializers.IntegerField()
    timing_out = serializers.IntegerField(help_text="Of those working, for whom it is the last day.")
    coming = serializers.IntegerField(
        help_text="Assigned, and before their day 1. They are not counted as working."
    )


class GlideSerializer(serializers.Serializer[GlidePath]):
    days = TallySerializer(source="totals", many=True)
    by_type = serializers.SerializerMethodField()
    assignments = serializers.SerializerMethodField()

    @extend_schema_field(serializers.DictField(child=TallySerializer(many=True)))
    def get_by_type(self, path: GlidePath) -> dict[str, Any]:
        return {kind.code: TallySerializer(tallies, many=True).data for kind, tallies in path.by_type}

    def get_assignments(self, path: GlidePath) -> list[dict[str, Any]]:
        shape = CountSerializer()

        def as_json(line: GlideLine) -> dict[str, Any]:
            out = line.assignment
            return {
                "id": out.pk,
                "resource": out.resource_id,
                "resource_name": out.resource.name,
                "type": out.resource.type_id,
                "incident": out.request.incident_id,
                "replacement": line.replacement and line.replacement.pk,
                "people_sooner": [person_as_json(each) for each in line.sooner],
                "extension": line.extension and line.extension.pk,
                **(shape.to_representation(line.count) if line.count else count_as_json(None)),
            }

        return [as_json(line) for line in path.lines]


class GlideQuerySerializer(serializers.Serializer[Any]):
    """For the schema. The page's filters read them."""

    incident = serializers.IntegerField(required=False)
    center = serializers.CharField(required=False)
    whose = serializers.ChoiceField(
        ["hosted", "own"], required=False, help_text="With a center. By default, both."
    )
    catalog = serializers.CharField(required=False)
    type = serializers.CharField(required=False)


class GlideViewSet(viewsets.ViewSet):
    """Who times out on which of the next 14 days, and what is left."""

    def _filters(self, request: Request) -> GlideFilter:
        filters = GlideFilter(request.query_params)
        if not filters.is_valid():
            raise serializers.ValidationError({name: list(texts) for name, texts in filters.errors.items()})
        return filters

    @extend_schema(parameters=[GlideQuerySerializer], responses={200: GlideSerializer(many=False)})
    def list(self, request: Request) -> Response:
        filters = self._filters(request)

        def as_json(_: object) -> Any:
            return GlideSerializer().to_representation(filters.glide_path(current_area().zone))

        return Response(shared_as((GlideSerializer, *filters.form.cleaned_data.items()), as_json))

    @extend_schema(parameters=[GlideQuerySerializer], responses=bytes)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx|pdf|ics)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        filters, zone = self._filters(request), current_area().zone
        return glide_file(filters.glide_path(zone), file_format, scope=filters.scope, zone=zone)
