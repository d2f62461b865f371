from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api import serializers as shapes
from incidents.filters import IncidentFilter
from incidents.models import Incident
from incidents.selectors.families import perimeters_as_geojson
from incidents.selectors.incidents import all_incidents
from incidents.selectors.sources import incident_history, sourced_values
from incidents.services.complexes import withdraw_member
from incidents.services.editing import update_incident
from incidents.services.entry import create_incident, likely_center
from incidents.services.log import add_log_entry, strike_log_entry
from incidents.services.perimeters import add_perimeter
from incidents.services.shares import record_share
from incidents.services.teams import set_team_accounts
from incidents.services.voiding import restore_incident, void_incident
from incidents.wfigs.export import export_chunks
from office.api.base import DeskViewSet
from office.data.reading import sharing
from office.data.writing import StaleVersion, require
from office.rules.roles import Action
from office.tables.writing import download

_UNFILTERED: dict[str, Any] = {"filter_backends": []}
_CHANGED_ELSEWHERE = {
    ("complex", "is_complex_member"): "complexes/",
    ("merged_into", "merged_at"): "merges/",
    ("duplicate_of",): "duplicates/",
}


class IncidentViewSet(mixins.ListModelMixin, DeskViewSet[Incident]):
    queryset = all_incidents()
    serializer_class = shapes.IncidentSerializer
    filterset_class = IncidentFilter

    def filter_queryset(self, queryset: QuerySet[Incident]) -> QuerySet[Incident]:  # type: ignore[override]
        # A void incident is off the lists, but still answers at its address.
        return queryset if self.detail else super().filter_queryset(queryset)

    def version_of(self, record: Incident) -> str:
        return str(record.version)

    def _editable(self) -> Incident:
        incident = self.get_object()
        require(self.user, Action.EDIT_INCIDENTS, incident.center)
        if self.request.headers.get("If-Match", "*") != "*" and self.version_sent() != self.version_of(
            incident
        ):
            raise StaleVersion
        return incident

    @extend_schema(request=shapes.NewIncidentSerializer)
    def create(self, request: Request) -> Response:
        """The answer adds `warnings`: what the standards advise against."""
        require(self.user, Action.EDIT_INCIDENTS)
        typed = {name: str(self.body.get(name) or "") for name in ("center", "protecting_unit")}
        center = likely_center(by=self.user, **typed)
        saved = create_incident(
            by=self.user, **self.read(shapes.NewIncidentSerializer, context={"zone": center and center.zone})
        )
        response = self.answer(saved.incident, 201, warnings=saved.warnings)
        response["Location"] = f"{request.path}{saved.incident.pk}/"
        return response

    @extend_schema(request=shapes.IncidentChangeSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        incident = self._editable()
        version = int(self.version_sent())
        for names, route in _CHANGED_ELSEWHERE.items():
            self.refuse_changes(incident, names, instead=f"Use {route}.")
        sent = self.read(
            shapes.IncidentChangeSerializer, partial=True, context={"zone": incident.center.zone}
        )
        saved = update_incident(by=self.user, incident_id=incident.pk, version=version, **sent)
        return self.answer(saved.incident, warnings=saved.warnings)

    @extend_schema(request=shapes.ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        incident = self._editable()
        return self.answer(
            void_incident(by=self.user, incident_id=incident.pk, **self.read(shapes.ReasonSerializer))
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: str) -> Response:
        return self.answer(restore_incident(by=self.user, incident_id=self._editable().pk))

    @extend_schema(responses=shapes.LogEntrySerializer(many=True))
    @action(detail=True, **_UNFILTERED)
    def log(self, request: Request, pk: str) -> Response:
        return self.paged(
            sharing(self.get_object().log, "entered_by", "struck_by"), shapes.LogEntrySerializer
        )

    @extend_schema(request=shapes.LogEntrySerializer, responses={201: shapes.LogEntrySerializer})
    @log.mapping.post
    def add_to_log(self, request: Request, pk: str) -> Response:
        incident = self._editable()
        sent = self.read(shapes.LogEntrySerializer, context={"zone": incident.center.zone})
        return Response(
            shapes.LogEntrySerializer(add_log_entry(by=self.user, incident_id=incident.pk, **sent)).data, 201
        )

    @extend_schema(request=shapes.ReasonSerializer, responses=shapes.LogEntrySerializer)
    @action(detail=True, methods=["post"], url_path=r"log/(?P<entry>[0-9]{1,18})/strike")
    def strike(self, request: Request, pk: str, entry: int) -> Response:
        found = get_object_or_404(self._editable().log.all(), pk=entry)
        struck = strike_log_entry(by=self.user, entry_id=found.pk, **self.read(shapes.ReasonSerializer))
        return Response(shapes.LogEntrySerializer(struck).data)

    @extend_schema(responses=shapes.ReadingSerializer(many=True))
    @action(detail=True, **_UNFILTERED)
    def acres(self, request: Request, pk: str) -> Response:
        """The dated series of sizes. Add to it by patching `acres`."""
        return self.paged(sharing(self.get_object().readings, "entered_by"), shapes.ReadingSerializer)

    @extend_schema(responses=shapes.ShareSerializer(many=True))
    @action(detail=True, **_UNFILTERED)
    def shares(self, request: Request, pk: str) -> Response:
        """Acres on other land than the origin's. The latest for each unit and ownership holds."""
        shares = sharing(self.get_object().shares, "entered_by", "protecting_unit")
        return self.paged(shares, shapes.ShareSerializer)

    @extend_schema(request=shapes.ShareSerializer, responses={201: shapes.ShareSerializer})
    @shares.mapping.post
    def add_share(self, request: Request, pk: str) -> Response:
        incident = self._editable()
        sent = self.read(shapes.ShareSerializer, context={"zone": incident.center.zone})
        return Response(
            shapes.ShareSerializer(record_share(by=self.user, incident_id=incident.pk, **sent)).data, 201
        )

    @extend_schema(responses=dict)
    @action(detail=True)
    def perimeters(self, request: Request, pk: str) -> Response:
        """GeoJSON: its own perimeter, and those of its members and of the fires merged into it."""
        return Response(perimeters_as_geojson(self.get_object()))

    @extend_schema(request=shapes.PerimeterSerializer, responses={201: dict})
    @perimeters.mapping.post
    def add_perimeter(self, request: Request, pk: str) -> Response:
        saved = add_perimeter(
            by=self.user, incident_id=self.get_object().pk, **self.read(shapes.PerimeterSerializer)
        )
        return Response(perimeters_as_geojson(saved.incident) | {"warnings": saved.warnings}, 201)

    @extend_schema(request=shapes.ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="leave-complex")
    def leave_complex(self, request: Request, pk: str) -> Response:
        """Also for a fire whose complex we have no record of."""
        saved = withdraw_member(
            by=self.user, fire_id=self.get_object().pk, **self.read(shapes.ReasonSerializer)
        )
        return self.answer(saved.incident, warnings=saved.warnings)

    @extend_schema(responses=shapes.TeamSerializer)
    @action(detail=True)
    def team(self, request: Request, pk: str) -> Response:
        """The incident team accounts that may report on this incident."""
        return Response(shapes.TeamSerializer({"accounts": self.get_object().team_accounts.all()}).data)

    @extend_schema(request=shapes.TeamSerializer, responses=shapes.TeamSerializer)
    @team.mapping.post
    def set_team(self, request: Request, pk: str) -> Response:
        set_team_accounts(by=self.user, incident_id=self._editable().pk, **self.read(shapes.TeamSerializer))
        return self.team(request, pk)

    @extend_schema(responses=shapes.SourceSerializer(many=True))
    @action(detail=True, **_UNFILTERED)
    def sources(self, request: Request, pk: str) -> Response:
        """Where each value came from."""
        return self.paged(sourced_values(self.get_object()), shapes.SourceSerializer)

    @extend_schema(responses=shapes.ChangeSerializer(many=True))
    @action(detail=True, **_UNFILTERED)
    def history(self, request: Request, pk: str) -> Response:
        return self.paged(incident_history(self.get_object()), shapes.ChangeSerializer)

    @extend_schema(responses=bytes, filters=True)
    @action(detail=False, url_path=r"export/(?P<file_format>csv|xlsx|geojson)")
    def export(self, request: Request, file_format: str) -> HttpResponseBase:
        chunks = export_chunks(self.filter_queryset(all_incidents()), file_format)
        return download(chunks, name="incidents", file_format=file_format)
