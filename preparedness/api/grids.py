from datetime import date
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.serializers import ChangeSerializer
from office.api.base import DeskViewSet
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import require, write
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.rules.times import YEARS, local_day
from office.selectors.area import current_area
from preparedness.boundary_files import MAX_BYTES
from preparedness.filters import DaysFilter
from preparedness.models import Psa, PsaGrid
from preparedness.rules.grids import GridKind, columns_of
from preparedness.rules.pasting import read_pasted
from preparedness.selectors.grids import boundaries_as_geojson, grid_of, psa_names
from preparedness.selectors.history import grid_history
from preparedness.services.boundaries import import_boundaries
from preparedness.services.grids import carry_grid, save_grid


class GridSerializer(RecordSerializer[PsaGrid]):
    saved_by = username_of()

    class Meta:
        model = PsaGrid
        exclude = ["kind"]


class GridEntrySerializer(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="By default, today.")
    carry = serializers.BooleanField(default=False, help_text="Begin from the last grid before that day.")
    pasted = serializers.CharField(
        required=False, trim_whitespace=False, help_text="A spreadsheet's cells, or CSV."
    )
    cells = serializers.DictField(
        child=serializers.DictField(), required=False, help_text="By PSA, then by column. Null clears a cell."
    )

    def validate_day(self, day: date) -> date:
        if day.year not in YEARS:
            raise serializers.ValidationError(f"Give a day from {YEARS[0]} to {YEARS[-1]}.")
        return day


class GridViewSet(mixins.ListModelMixin, DeskViewSet[PsaGrid]):
    kind: GridKind
    serializer_class = GridSerializer
    filterset_class = DaysFilter

    def _enter(self, day: date, sent: dict[str, Any], status: int) -> Response:
        cells, notes = sent.get("cells", {}), []
        if "pasted" in sent:
            if cells:
                raise serializers.ValidationError({"pasted": ["Send cells or pasted text, and not both."]})
            try:
                pasted = read_pasted(sent["pasted"], psa_names(), columns_of(self.kind, day))
            except Unreadable as error:
                raise serializers.ValidationError({"pasted": [str(error)]}) from error
            cells, notes = pasted.cells, pasted.notes
        if sent["carry"]:
            grid = carry_grid(by=self.user, kind=self.kind, day=day)
        if cells or not sent["carry"]:
            grid = save_grid(by=self.user, kind=self.kind, day=day, cells=cells)
        return self.answer(grid, status, warnings=notes)

    @extend_schema(request=GridEntrySerializer)
    def create(self, request: Request) -> Response:
        require(self.user, Action.KEEP_OUTLOOKS)
        sent = self.read(GridEntrySerializer)
        day = sent.get("day") or local_day(timezone.now(), current_area().zone)
        with write():
            if other := grid_of(self.kind, day):
                raise serializers.ValidationError(
                    {"day": [f"That day has one already. PATCH number {other.pk}."]}
                )
            return self._enter(day, sent, 201)

    @extend_schema(request=GridEntrySerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Changes only the cells that are given."""
        require(self.user, Action.KEEP_OUTLOOKS)
        with write():
            grid = self.unchanged_object()
            self.refuse_changes(grid, ["day"], instead="Each day has its own.")
            return self._enter(grid.day, self.read(GridEntrySerializer), 200)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        return self.paged(grid_history(self.get_object()), ChangeSerializer)


class ConditionsViewSet(GridViewSet):
    """The PSA grid. Its columns are `erc_percentile`, `critically_dry`, `fine_fuel` and `drought`."""

    kind = GridKind.CONDITIONS
    queryset = sharing(PsaGrid.objects.filter(kind=kind), "saved_by")


class ForecastViewSet(GridViewSet):
    """The 7-day significant fire potential. Its columns are ISO dates, and its cells like `D` or `VL`."""

    kind = GridKind.FORECAST
    queryset = sharing(PsaGrid.objects.filter(kind=kind), "saved_by")


class PsaSerializer(RecordSerializer[Psa]):
    class Meta:
        model = Psa
        exclude = ["boundary"]


class BoundaryFileSerializer(serializers.Serializer[None]):
    file = serializers.FileField()
    dry_run = serializers.BooleanField(default=False)


class PsaViewSet(mixins.ListModelMixin, DeskViewSet[Psa]):
    queryset = Psa.objects.defer("boundary")
    serializer_class = PsaSerializer

    @extend_schema(responses=dict)
    @action(detail=False)
    def boundaries(self, request: Request) -> Response:
        """As GeoJSON."""
        return Response(boundaries_as_geojson())

    @extend_schema(request={"multipart/form-data": BoundaryFileSerializer}, responses=dict)
    @action(detail=False, methods=["post"], url_path="import", keeps_answers=False)  # safe to repeat as it is
    def import_file(self, request: Request) -> Response:
        """GeoJSON or TopoJSON. Answers with the counts and `problems`."""
        require(self.user, Action.KEEP_OUTLOOKS)
        sent = self.read(BoundaryFileSerializer)
        try:
            report = import_boundaries(
                by=self.user, content=sent["file"].read(MAX_BYTES + 1), dry_run=sent["dry_run"]
            )
        except Unreadable as error:
            raise serializers.ValidationError({"file": [str(error)]}) from error
        return Response(report.as_json())
