from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.serializers import ChangeSerializer
from office.api.base import DeskViewSet
from office.api.fields import CenterField, TimeField
from office.api.records import RecordSerializer
from office.data.writing import write
from preparedness.filters import ActivationFilter
from preparedness.models import Activation, Seat
from preparedness.selectors.activations import all_activations, cautions_of
from preparedness.selectors.history import activation_history
from preparedness.services.activations import (
    activate,
    add_seat,
    change_activation,
    change_seat,
    end_activation,
)


class SeatSerializer(RecordSerializer[Seat]):
    class Meta:
        model = Seat
        fields = "__all__"
        extra_kwargs = {"first_date": {"required": False}}


class ActivationSerializer(RecordSerializer[Activation]):
    center = CenterField(required=False, help_text="For expanded dispatch. MAC support is the GACC's.")
    starts_at = TimeField(required=False, is_ahead=True)
    ends_at = TimeField(required=False, allow_null=True, is_ahead=True)
    standing = serializers.SerializerMethodField(help_text="planned, active or ended")
    roster = SeatSerializer(many=True, read_only=True)

    class Meta:
        model = Activation
        fields = "__all__"
        validators: list[Any] = []

    def get_standing(self, activation: Activation) -> str:
        return activation.standing_at(timezone.now())


class ActivationViewSet(mixins.ListModelMixin, DeskViewSet[Activation]):
    """MAC support and expanded dispatch."""

    queryset = all_activations()
    serializer_class = ActivationSerializer
    filterset_class = ActivationFilter

    def create(self, request: Request) -> Response:
        activation = activate(by=self.user, **self.read(ActivationSerializer))
        return self.answer(activation, 201, warnings=cautions_of(activation))

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            activation, fixed = self.unchanged_object(), ("kind", "center")
            self.refuse_changes(activation, fixed, instead="End it, and activate the other.")
            sent = self.read(ActivationSerializer, partial=True, context={"zone": activation.center.zone})
            spell = {name: value for name, value in sent.items() if name not in fixed}
            return self.answer(change_activation(by=self.user, activation_id=activation.pk, **spell))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        return self.answer(end_activation(by=self.user, activation_id=self.get_object().pk))

    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        activation = self.get_object()
        return self.paged(activation_history(activation, activation.center.zone), ChangeSerializer)


class SeatViewSet(mixins.ListModelMixin, DeskViewSet[Seat]):
    """The activations' rosters."""

    queryset = Seat.objects.all()
    serializer_class = SeatSerializer

    def create(self, request: Request) -> Response:
        return self.answer(add_seat(by=self.user, **self.read(SeatSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            seat = self.unchanged_object()
            self.refuse_changes(seat, ["activation"], instead="Add the person to the other roster.")
            sent = self.read(SeatSerializer, partial=True)
            sent.pop("activation", None)
            return self.answer(change_seat(by=self.user, seat_id=seat.pk, **sent))
