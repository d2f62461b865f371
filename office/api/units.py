from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import exceptions, mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import CenterField, UnitIdField, code_of, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import require, write
from office.exports import UNIT_COLUMNS, unit_rows
from office.filters import UnitFilter
from office.models import Center, Unit, UnitRequest
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.selectors.area import area_centers
from office.selectors.units import find_by_code
from office.services import unit_requests
from office.services.unit_import import import_units
from office.services.units import save_unit
from office.tables.writing import TABLE_WRITERS, download


class CenterSerializer(RecordSerializer[Center]):
    id = serializers.CharField(source="code")
    neighbors = code_of(many=True)
    units = code_of(many=True)

    class Meta:
        model = Center
        fields = [
            "id",
            "code",
            "name",
            "kind",
            "time_zone",
            "first_number",
            "is_provisional",
            "neighbors",
            "units",
        ]


class UnitSerializer(RecordSerializer[Unit]):
    id = serializers.CharField(source="code", read_only=True)
    code = UnitIdField()
    centers = serializers.ListSerializer(child=CenterField(), required=False)  # type: ignore[var-annotated]

    class Meta:
        model = Unit
        fields = [
            "id", "code", "name", "agency", "country", "geographic_area", "unit_type", "wildland_role",
            "centers", "is_active", "is_provisional",
        ]  # fmt: skip


class UnitFileSerializer(serializers.Serializer[None]):
    file = serializers.FileField()
    dry_run = serializers.BooleanField(default=False)
    keep_names = serializers.BooleanField(default=False)


@extend_schema_serializer(component_name="WrittenUnitChange")  # UnitRequest is the body that makes a unit
class UnitRequestSerializer(RecordSerializer[UnitRequest]):
    code = UnitIdField()
    new_code = UnitIdField(required=False, allow_blank=True)
    center = CenterField(required=False, allow_null=True)
    requested_by = username_of()
    answered_by = username_of()

    class Meta:
        model = UnitRequest
        fields = "__all__"
        read_only_fields = ["status", "answer", "answered_at"]


class UnitAnswerSerializer(serializers.Serializer[None]):
    status = serializers.ChoiceField(["entered", "declined"])
    answer = serializers.CharField(max_length=4000, default="", allow_blank=True)


def _by_code(model: Any, text: str) -> Any:
    try:
        return find_by_code(model, text)
    except Unreadable as error:
        raise exceptions.NotFound(str(error)) from error


class CenterViewSet(mixins.ListModelMixin, DeskViewSet[Center]):
    """The area's centers. One of another area, met in an import, answers only by its own address."""

    queryset = area_centers().prefetch_related("neighbors", "units")
    serializer_class = CenterSerializer
    lookup_field, lookup_value_regex = "code", "[^/]+"

    def get_object(self) -> Center:
        center: Center = _by_code(Center, self.kwargs["code"])
        return center


class UnitViewSet(mixins.ListModelMixin, DeskViewSet[Unit]):
    queryset = Unit.objects.prefetch_related("centers")
    serializer_class = UnitSerializer
    filterset_class = UnitFilter
    lookup_field, lookup_value_regex = "code", "[^/]+"

    def get_object(self) -> Unit:
        unit: Unit = _by_code(Unit, self.kwargs["code"])
        return unit

    def create(self, request: Request) -> Response:
        require(self.user, Action.EDIT_UNITS)
        return self.answer(self._save(Unit(), self.read(UnitSerializer)), 201)

    def partial_update(self, request: Request, code: str) -> Response:
        require(self.user, Action.EDIT_UNITS)
        with write():
            return self.answer(self._save(self.unchanged_object(), self.read(UnitSerializer, partial=True)))

    def _save(self, unit: Unit, values: dict[str, Any]) -> Unit:
        centers = values.pop("centers", None)
        vars(unit).update(values)
        return save_unit(by=self.user, unit=unit, centers=centers)

    @extend_schema(responses=bytes)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        rows = unit_rows(self.filter_queryset(Unit.objects.all()))
        return download(TABLE_WRITERS[file_format](UNIT_COLUMNS, rows), name="units", file_format=file_format)

    @extend_schema(request={"multipart/form-data": UnitFileSerializer}, responses=dict)
    @action(detail=False, methods=["post"], url_path="import", keeps_answers=False)  # safe to repeat as it is
    def import_list(self, request: Request) -> Response:
        require(self.user, Action.EDIT_UNITS)
        sent = self.read(UnitFileSerializer)
        with TemporaryDirectory() as folder:
            path = Path(folder) / "units"
            with path.open("wb") as copy:
                copy.writelines(sent["file"].chunks())
            try:
                report = import_units(by=self.user, path=path, name=sent.pop("file").name, **sent)
            except Unreadable as error:
                raise exceptions.ValidationError({"file": [str(error)]}) from error
        return Response(report.as_json())


class UnitRequestViewSet(mixins.ListModelMixin, DeskViewSet[UnitRequest]):
    queryset = sharing(UnitRequest.objects, "requested_by", "answered_by", "center")
    serializer_class = UnitRequestSerializer
    filterset_fields = ["status"]

    def create(self, request: Request) -> Response:
        return self.answer(
            unit_requests.request_unit_change(by=self.user, **self.read(UnitRequestSerializer)), 201
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            record = self.unchanged_object()
            for name, value in self.read(UnitRequestSerializer, partial=True).items():
                setattr(record, name, value)
            return self.answer(unit_requests.reword_unit_request(by=self.user, request=record))

    @extend_schema(request=UnitAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer")
    def give_answer(self, request: Request, pk: str) -> Response:
        sent = self.read(UnitAnswerSerializer)
        return self.answer(unit_requests.answer_unit_request(by=self.user, request=self.get_object(), **sent))
