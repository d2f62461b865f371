from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import IncidentField, in_its_zone
from incidents.filters import ByIncident
from incidents.models import Accident, BorderFire
from incidents.rules.borders import Border
from incidents.services import accidents, borders
from office.api.base import DeskViewSet
from office.api.fields import CenterField, TimeField, UnitIdField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write
from office.selectors.area import current_area


def _maybe_time() -> TimeField:
    return TimeField(required=False, allow_null=True)


class AccidentSerializer(RecordSerializer[Accident]):
    incident = IncidentField()
    happened_at = TimeField(required=False)
    gacc_called_at = _maybe_time()
    administrators_told_at = _maybe_time()
    nicc_told_at = _maybe_time()
    report_sent_at = _maybe_time()
    entered_by = username_of()

    class Meta:
        model = Accident
        fields = "__all__"
        read_only_fields = ["entered_at", "withdrawn_at", "moved_from"]


class AccidentViewSet(mixins.ListModelMixin, DeskViewSet[Accident]):
    """Entrapments, fatalities and serious injuries. Patch in the time of each notice as it is given."""

    queryset = sharing(Accident.objects, "entered_by")
    serializer_class = AccidentSerializer
    filterset_class = ByIncident

    def create(self, request: Request) -> Response:
        sent = self.read(AccidentSerializer, context=in_its_zone(self.body.get("incident")))
        return self.answer(
            accidents.record_accident(by=self.user, incident_id=sent.pop("incident").pk, **sent), 201
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            accident = self.unchanged_object()
            self.refuse_changes(
                accident, ["incident", "kind"], instead="Withdraw this one, and record another."
            )
            sent = self.read(AccidentSerializer, partial=True, context=in_its_zone(accident.incident_id))
            changes = {name: value for name, value in sent.items() if name not in ("incident", "kind")}
            return self.answer(accidents.update_accident(by=self.user, accident_id=accident.pk, **changes))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.answer(accidents.withdraw_accident(by=self.user, accident_id=self.get_object().pk))


class BorderFireSerializer(RecordSerializer[BorderFire]):
    incident = IncidentField()
    neighbor_center = CenterField(required=False, allow_null=True)
    ordering_point = UnitIdField(required=False, allow_blank=True)
    happened_at = TimeField(required=False)
    originating_concurred_at = _maybe_time()
    neighbor_concurred_at = _maybe_time()
    nicc_concurred_at = _maybe_time()
    entered_by = username_of()
    lacks = serializers.SerializerMethodField()
    gaccs_to_order_from = serializers.SerializerMethodField(help_text="Only the first orders from NICC.")

    class Meta:
        model = BorderFire
        fields = "__all__"
        read_only_fields = ["entered_at", "crossed_at", "ended_at", "moved_from"]
        validators: list[Any] = []

    def _rule(self, border: BorderFire) -> Border:
        if not hasattr(self, "our_gacc"):
            self.our_gacc = current_area().gacc_code
        return border.rule(self.our_gacc)

    def get_lacks(self, border: BorderFire) -> list[str]:
        return self._rule(border).lacks(timezone.now())

    def get_gaccs_to_order_from(self, border: BorderFire) -> list[str]:
        return list(self._rule(border).gaccs_to_order_from(timezone.now()))[: 1 if border.ended_at else 2]


class BorderFireViewSet(mixins.ListModelMixin, DeskViewSet[BorderFire]):
    queryset = sharing(BorderFire.objects, "entered_by", "incident", "neighbor_center")
    serializer_class = BorderFireSerializer
    filterset_class = ByIncident

    def create(self, request: Request) -> Response:
        sent = self.read(BorderFireSerializer, context=in_its_zone(self.body.get("incident")))
        return self.answer(
            borders.declare_border_fire(by=self.user, incident_id=sent.pop("incident").pk, **sent), 201
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            border = self.unchanged_object()
            self.refuse_changes(
                border, ["incident", "happened_at"], instead="End this one, and record another."
            )
            sent = self.read(BorderFireSerializer, partial=True, context=in_its_zone(border.incident_id))
            facts = {
                name: value for name, value in sent.items() if name in borders.BorderFacts.__annotations__
            }
            return self.answer(borders.update_border_fire(by=self.user, border_id=border.pk, **facts))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        return self.answer(borders.end_border_fire(by=self.user, border_id=self.get_object().pk))
