from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils import timezone
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import exceptions, serializers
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
from office.rules.text import quoted
from office.rules.times import YEARS, local_day
from office.selectors.area import current_area, gacc_center
from office.services.submissions import fingerprint_of
from office.web.files import pdf_response
from preparedness.filters import DaysFilter
from preparedness.models import Worksheet, WorksheetSettings
from preparedness.pdf import worksheet_pdf
from preparedness.rules.inputs import INPUTS
from preparedness.selectors.history import worksheet_history
from preparedness.selectors.season import season_of
from preparedness.selectors.worksheets import todays_worksheet, worksheet_on
from preparedness.services.worksheets import (
    NO_WORKSHEET,
    open_worksheet,
    sign_worksheet,
    type_counts,
    write_notes,
)


class WorksheetLineSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(source="input.key")
    section = serializers.IntegerField(source="input.section")
    name = serializers.CharField(source="input.label")
    count = serializers.IntegerField(allow_null=True, help_text="What the worksheet uses. Null is missing.")
    counted = serializers.IntegerField(source="counted.count", allow_null=True, help_text="By the records.")
    points = serializers.IntegerField()
    age = serializers.IntegerField(help_text="In days, if it is carried.")
    is_partial = serializers.BooleanField()
    is_overruled = serializers.BooleanField()
    remark = serializers.CharField()
    answer = serializers.BooleanField(allow_null=True, help_text="Section 5's yes or no.")
    advice = serializers.CharField()


class ListedWorksheetSerializer(RecordSerializer[Worksheet]):
    signed_by = username_of()
    missing = serializers.ListField(source="as_read.missing", child=serializers.CharField())
    points_up = serializers.IntegerField(source="as_read.points_up", allow_null=True)
    points_down = serializers.IntegerField(source="as_read.points_down", allow_null=True)
    counts = serializers.DictField(source="as_read.counts", child=serializers.IntegerField(allow_null=True))

    class Meta:
        model = Worksheet
        fields = [
            "id", "day", "points", "level", "is_lower_bound", "missing", "points_up", "points_down", "counts",
            "notes", "calculated_at", "signed_at", "signed_by",
        ]  # fmt: skip

    def to_representation(self, instance: Worksheet) -> dict[str, Any]:
        vars(instance)["as_read"] = instance.sheet  # once for all its fields
        return super().to_representation(instance)


class WorksheetSerializer(ListedWorksheetSerializer):
    lines = serializers.SerializerMethodField()

    class Meta(ListedWorksheetSerializer.Meta):
        fields = [*ListedWorksheetSerializer.Meta.fields, "lines"]

    @extend_schema_field(WorksheetLineSerializer(many=True))
    def get_lines(self, worksheet: Worksheet) -> Any:
        return WorksheetLineSerializer(worksheet.sheet.lines.values(), many=True).data


class TypingSerializer(serializers.Serializer[Any]):
    day = serializers.DateField(required=False, help_text="By default, today.")
    counts = serializers.DictField(required=False, help_text="By input. Null goes back to the records.")
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)
    is_meant = serializers.BooleanField(default=False, help_text="Confirms a count far from the records'.")
    notes = serializers.CharField(max_length=4000, required=False, allow_blank=True)

    def validate_counts(self, counts: dict[str, Any]) -> dict[str, int | None]:
        if unknown := [key for key in counts if key not in INPUTS]:
            raise serializers.ValidationError(f"The worksheet has no input {quoted(unknown[0])}.")
        whole = serializers.DictField(child=serializers.IntegerField(allow_null=True))
        return dict(whole.run_validation(counts))


class SigningSerializer(serializers.Serializer[Any]):
    points = serializers.IntegerField(
        required=False, help_text="The total that you read. Another is refused."
    )
    notes = serializers.CharField(max_length=4000, required=False, allow_blank=True)


class SeasonQuerySerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(required=False, min_value=YEARS[0], max_value=YEARS[-1])


class SeasonDaySerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    points = serializers.IntegerField(allow_null=True)
    indicated_level = serializers.IntegerField(allow_null=True)
    is_lower_bound = serializers.BooleanField()
    is_signed = serializers.BooleanField()
    declared_level = serializers.IntegerField(allow_null=True)


class WorksheetViewSet(DeskViewSet[Worksheet]):
    """The list is as last stored. One worksheet, if it is today's and unsigned, is counted afresh."""

    queryset: QuerySet[Worksheet] = sharing(Worksheet.objects, "signed_by").defer("records")
    serializer_class = WorksheetSerializer
    filterset_class = DaysFilter

    @extend_schema(responses=ListedWorksheetSerializer(many=True))
    def list(self, request: Request) -> Response:
        return self.paged(self.filter_queryset(self.get_queryset()), ListedWorksheetSerializer)

    def get_object(self) -> Worksheet:
        stored, settings = super().get_object(), WorksheetSettings.current()
        return worksheet_on(stored.day, settings, timezone.now()) if settings else stored

    def version_of(self, record: Worksheet) -> str:
        """Of what people decide. The records' own counts move all day, and overwrite nobody."""
        return fingerprint_of(record.pk, sorted(record.typed.items()), record.notes, record.signed_at)[:16]

    def _type_on(self, worksheet: Worksheet, sent: dict[str, Any], *, unchanged: dict[str, Any]) -> Worksheet:
        counts = {key: n for key, n in sent.get("counts", {}).items() if (key, n) not in unchanged.items()}
        if counts:
            worksheet = type_counts(
                by=self.user,
                day=worksheet.day,
                counts=counts,
                reason=sent["reason"],
                is_meant=sent["is_meant"],
            )
        if sent.get("notes", worksheet.notes) != worksheet.notes:
            worksheet = write_notes(by=self.user, day=worksheet.day, notes=sent["notes"])
        return worksheet

    @extend_schema(request=TypingSerializer)
    def create(self, request: Request) -> Response:
        """Opens a day's worksheet, if it is not open yet, and types any counts on it."""
        require(self.user, Action.KEEP_OUTLOOKS)
        sent = self.read(TypingSerializer)
        with write():
            if sent.get("counts"):
                worksheet = type_counts(
                    by=self.user,
                    day=sent.get("day"),
                    counts=sent.pop("counts"),
                    reason=sent["reason"],
                    is_meant=sent["is_meant"],
                )
            else:
                worksheet = open_worksheet(by=self.user, day=sent.get("day"))
            return self.answer(self._type_on(worksheet, sent, unchanged={}), 201)

    @extend_schema(request=TypingSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        require(self.user, Action.KEEP_OUTLOOKS)
        with write():
            worksheet = self.unchanged_object()
            self.refuse_changes(worksheet, ["day"], instead="Each day has its own worksheet.")
            self.refuse_changes(worksheet, ["signed_at", "signed_by"], instead="POST to sign/.")
            # A worksheet that is sent back whole types nothing, but a reason alone may be given anew.
            sent = self.read(TypingSerializer)
            is_whole = "lines" in self.body or not sent["reason"]
            return self.answer(
                self._type_on(worksheet, sent, unchanged=worksheet.sheet.counts if is_whole else {})
            )

    @extend_schema(filters=False)
    @action(detail=False)
    def today(self, request: Request) -> Response:
        """As the records stand now. Its `id` is null until the worksheet is opened."""
        if not (worksheet := todays_worksheet(timezone.now())):
            raise exceptions.NotFound(NO_WORKSHEET)
        return self.answer(worksheet)

    @extend_schema(request=SigningSerializer)
    @action(detail=True, methods=["post"])
    def sign(self, request: Request, pk: str) -> Response:
        return self.answer(
            sign_worksheet(by=self.user, day=self.get_object().day, **self.read(SigningSerializer))
        )

    @extend_schema(responses=dict)
    @action(detail=True)
    def records(self, request: Request, pk: str) -> Response:
        """By input, what each count is made of: `name`, `note` and `link`."""
        return Response(self.get_object().records)

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        return self.paged(worksheet_history(self.get_object()), ChangeSerializer)

    @extend_schema(responses={(200, "application/pdf"): bytes})
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        worksheet = self.get_object()
        content = worksheet_pdf(worksheet, center=gacc_center().name, zone=current_area().zone)
        return pdf_response(content, f"Worksheet {worksheet.day}")

    @extend_schema(
        parameters=[SeasonQuerySerializer], responses=SeasonDaySerializer(many=True), filters=False
    )
    @action(detail=False)
    def season(self, request: Request) -> Response:
        """A year, day by day, with the days that have no worksheet."""
        asked, now, zone = (
            SeasonQuerySerializer(data=request.query_params),
            timezone.now(),
            current_area().zone,
        )
        asked.is_valid(raise_exception=True)
        year = asked.validated_data.get("year", local_day(now, zone).year)
        return self.paged(season_of(year, now, zone), SeasonDaySerializer)
