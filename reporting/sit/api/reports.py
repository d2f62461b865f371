from dataclasses import asdict
from decimal import Decimal
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.models.choices import Ownership
from incidents.services.entry import likely_center
from office.api.base import DeskViewSet
from office.api.fields import CenterField, TimeField, UnitIdField, code_of, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write
from reporting.hand_over.api import HandOverSerializer
from reporting.priorities.selectors import worksheet
from reporting.sit.filters import LineFilter, SitFilter
from reporting.sit.forms.sheet import LONGEST_REMARKS
from reporting.sit.models import CAUSES, SitLine, SitReport
from reporting.sit.selectors.burns import standing_lines
from reporting.sit.selectors.choices import MOST_FIRES
from reporting.sit.selectors.planned import plans_of
from reporting.sit.selectors.sheets import sheet_of
from reporting.sit.selectors.tables import Figures, Row, proposed_figures, submitted_figures
from reporting.sit.services.submitting import hand_over_sit, refuse_day, submit_sit

_SAID = (
    "fire_danger", "level", "uncontrolled", "remarks", "overrules", "overrule_reason", "declined",
    "adjustment_remarks", "year_to_date_only",
)  # fmt: skip


class OverruleSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(required=False)
    protecting_unit = UnitIdField(allow_null=True)
    ownership = serializers.ChoiceField(Ownership.choices, allow_blank=True)
    cause = serializers.ChoiceField(CAUSES)
    fires = serializers.IntegerField(min_value=0, max_value=MOST_FIRES, required=False, allow_null=True)
    acres = serializers.DecimalField(12, 4, min_value=Decimal(0), required=False, allow_null=True)


class DaySerializer(serializers.Serializer[Any]):
    center = CenterField()
    day = serializers.DateField(
        required=False, help_text="Left out, it is the day that the center would file now."
    )


class SitSerializer(RecordSerializer[SitReport]):
    """One report also has `daily`, `adjustments`, `year_to_date` and `differences`, each a list of figures."""

    center = CenterField()
    day = serializers.DateField(required=False)
    level = serializers.IntegerField(min_value=1, max_value=5, required=False, allow_null=True)
    uncontrolled = serializers.IntegerField(
        min_value=0, max_value=MOST_FIRES, required=False, allow_null=True
    )
    remarks = serializers.CharField(max_length=LONGEST_REMARKS, required=False, allow_blank=True)
    overrules = serializers.ListField(child=OverruleSerializer(), max_length=200, required=False)
    declined = serializers.ListField(child=serializers.CharField(), required=False)
    adjustment_remarks = serializers.DictField(
        child=serializers.CharField(max_length=500, allow_blank=True), required=False
    )
    fingerprint = serializers.CharField(
        write_only=True,
        required=False,
        help_text="The proposal's. It is refused if the figures have changed since.",
    )
    submitted_at = TimeField(
        required=False, help_text="For one that went in on paper, and is entered afterwards."
    )
    submitted_by = username_of()
    handed_over_by = username_of()
    was_late = serializers.BooleanField(read_only=True)

    class Meta:
        model = SitReport
        exclude = ["is_uncontrolled_typed", "differences"]
        read_only_fields = [
            "period_from", "period_to", "revision", "planned_burns", "priorities", "due_at", "missed_days",
            "revised_at", "handed_over_at",
        ]  # fmt: skip
        validators: list[Any] = []


def _opened(row: Row) -> dict[str, Any]:
    parts = [
        {"incident": p.incident, "name": p.name, **asdict(p.tally), "is_undetermined": p.is_undetermined}
        for p in row.parts
    ]
    return row.as_json() | {"incidents": parts}


def _as_json(figures: Figures) -> dict[str, Any]:
    return {
        "daily": [_opened(row) for row in figures.daily],
        "adjustments": [
            {"key": each.key, "remark": each.remark, **_opened(row)}
            for each in figures.adjustments
            for row in each.rows
        ],
        "year_to_date": [row.as_json() for row in figures.year_to_date],
        "differences": figures.differences,
    }


class SitViewSet(mixins.ListModelMixin, DeskViewSet[SitReport]):
    """POST submits a center's day as it fills itself. PATCH revises its last one, with today's records."""

    queryset = sharing(SitReport.objects, "center", "submitted_by", "handed_over_by")
    serializer_class = SitSerializer
    filterset_class = SitFilter

    def answer(self, record: SitReport, status: int = 200, **besides: Any) -> Response:
        record = self.get_queryset().get(pk=record.pk)
        return super().answer(record, status, **_as_json(submitted_figures(record)))

    def create(self, request: Request) -> Response:
        center = likely_center(by=self.user, center=str(self.body.get("center")), protecting_unit="")
        sent = self.read(SitSerializer, context={"zone": center.zone} if center else {})
        return self.answer(submit_sit(by=self.user, **sent), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            report = self.unchanged_object()
            self.refuse_changes(
                report, ("center", "day", "submitted_at"), instead="It belongs to the first submission."
            )
            sent = self.read(
                SitSerializer, partial=True, besides=("daily", "adjustments", "year_to_date", "differences")
            )
            # What comes back unchanged is not said anew: a count goes on following the records.
            said = {
                n: v
                for n, v in sent.items()
                if n == "fingerprint" or (n in _SAID and v != getattr(report, n))
            }
            if "overrules" in said:  # a partial update would let a row go without its fields
                rows = OverruleSerializer(data=self.body["overrules"], many=True)
                rows.is_valid(raise_exception=True)
            submit_sit(by=self.user, center=report.center, day=report.day, revises=True, **said)
        return self.answer(report)

    @extend_schema(parameters=[DaySerializer], responses=dict, filters=False)
    @action(detail=False)
    def proposal(self, request: Request) -> Response:
        """The report as it would be submitted now. Each adjustment has the `key` by which it is declined."""
        asked, now = DaySerializer(data=request.query_params), timezone.now()
        asked.is_valid(raise_exception=True)
        center, day = asked.validated_data["center"], asked.validated_data.get("day")
        refuse_day(center, day, now)
        sheet = sheet_of(center, day, now)
        carried = sheet.submitted or sheet.previous
        about = {
            "center": center.code,
            "day": sheet.day,
            "period_from": sheet.period.start,
            "period_to": sheet.period.end,
            "submitted": sheet.submitted.pk if sheet.submitted else None,
            "fingerprint": sheet.fingerprint,
            "is_quiet": sheet.is_quiet,
            "fire_danger": carried.fire_danger if carried else "",
            "level": carried.level if carried else None,
            "uncontrolled": sheet.uncontrolled,
            "declined": sheet.left_by_default,
            "planned_burns": [asdict(plan) for plan in plans_of(center, sheet.day, now)],
            "priorities": worksheet(center, sheet.day, now).as_kept(),
        }
        return Response(about | _as_json(proposed_figures(sheet)))

    @extend_schema(request=HandOverSerializer)
    @action(detail=True, methods=["post"], url_path="hand-over")
    def hand_over(self, request: Request, pk: str) -> Response:
        """Records that it was filed in the national SIT-209 program."""
        report = self.get_object()
        sent = self.read(HandOverSerializer, context={"zone": report.center.zone})
        return self.answer(hand_over_sit(by=self.user, report_id=report.pk, **sent))


class LineSerializer(RecordSerializer[SitLine]):
    center = code_of(source="report.center")
    day = serializers.DateField(source="report.day", read_only=True)
    protecting_unit = code_of()

    class Meta:
        model = SitLine
        exclude = ["revision"]


class LineViewSet(mixins.ListModelMixin, DeskViewSet[SitLine]):
    """Each fire's part in each submitted figure. An adjustment has a `reason`; the year to date is the sum."""

    queryset = sharing(standing_lines(), "report__center", "protecting_unit")
    serializer_class = LineSerializer
    filterset_class = LineFilter
