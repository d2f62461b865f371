from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import IncidentField, in_its_zone
from incidents.filters import ByIncident
from incidents.models.choices import ReportStatus
from office.api.base import DeskViewSet
from office.api.fields import TimeField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from reporting.ics209.models import Ics209Filing, Ics209Mark
from reporting.ics209.services.filings import record_filing, withdraw_filing
from reporting.ics209.services.marks import add_mark, withdraw_mark


class FilingSerializer(RecordSerializer[Ics209Filing]):
    incident = IncidentField()
    report = serializers.ChoiceField(ReportStatus.choices, required=False)
    filed_at = TimeField(source="happened_at", required=False)
    period_to = TimeField(required=False)
    entered_by = username_of()
    was_late = serializers.BooleanField(read_only=True)

    class Meta:
        model = Ics209Filing
        exclude = ["happened_at", "replaced_version"]
        read_only_fields = [
            "period_from",
            "due_at",
            "missed_days",
            "entered_at",
            "withdrawn_at",
            "moved_from",
        ]


class MarkSerializer(RecordSerializer[Ics209Mark]):
    incident = IncidentField()
    happened_at = TimeField(required=False)
    entered_by = username_of()

    class Meta:
        model = Ics209Mark
        fields = "__all__"
        read_only_fields = ["entered_at", "withdrawn_at", "accident", "moved_from"]


class FilingViewSet(mixins.ListModelMixin, DeskViewSet[Ics209Filing]):
    """Reports made in the national SIT-209 program. One recorded in error is withdrawn, not edited."""

    queryset = sharing(Ics209Filing.objects, "entered_by")
    serializer_class = FilingSerializer
    filterset_class = ByIncident

    def create(self, request: Request) -> Response:
        sent = self.read(FilingSerializer, context=in_its_zone(self.body.get("incident")))
        incident, filed_at = sent.pop("incident"), sent.pop("happened_at", None)
        return self.answer(
            record_filing(by=self.user, incident_id=incident.pk, filed_at=filed_at, **sent), 201
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.answer(withdraw_filing(by=self.user, filing_id=self.get_object().pk))


class MarkViewSet(mixins.ListModelMixin, DeskViewSet[Ics209Mark]):
    """Events and GACC decisions that bear on whether a 209 is owed."""

    queryset = sharing(Ics209Mark.objects, "entered_by")
    serializer_class = MarkSerializer
    filterset_class = ByIncident

    def create(self, request: Request) -> Response:
        sent = self.read(MarkSerializer, context=in_its_zone(self.body.get("incident")))
        return self.answer(add_mark(by=self.user, incident_id=sent.pop("incident").pk, **sent), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.answer(withdraw_mark(by=self.user, mark_id=self.get_object().pk))
