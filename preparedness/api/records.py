"""Narrative outlooks and planned events."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.serializers import ChangeSerializer
from office.api.base import DeskViewSet, Record
from office.api.fields import username_of
from office.data.reading import sharing
from office.data.writing import write
from office.selectors.area import current_area
from preparedness.filters import OutlookFilter
from preparedness.models import Outlook, PlannedEvent
from preparedness.selectors.history import plain_history
from preparedness.services.events import save_event
from preparedness.services.outlooks import save_outlook

_OPTIONAL: dict[str, Any] = {"required": False}


class KeptViewSet(mixins.ListModelMixin, DeskViewSet[Record]):
    @extend_schema(responses=ChangeSerializer(many=True), filters=False)
    @action(detail=True)
    def history(self, request: Request, pk: str) -> Response:
        return self.paged(plain_history(self.get_object(), current_area().zone), ChangeSerializer)


class OutlookSerializer(serializers.ModelSerializer[Outlook]):
    written_by = username_of()

    class Meta:
        model = Outlook
        fields = "__all__"
        extra_kwargs = {"issued_date": _OPTIONAL, "last_date": _OPTIONAL}


class OutlookViewSet(KeptViewSet[Outlook]):
    queryset = sharing(Outlook.objects, "written_by")
    serializer_class = OutlookSerializer
    filterset_class = OutlookFilter

    def create(self, request: Request) -> Response:
        return self.answer(save_outlook(by=self.user, **self.read(OutlookSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            outlook, sent = self.unchanged_object(), self.read(OutlookSerializer, partial=True)
            return self.answer(save_outlook(by=self.user, outlook_id=outlook.pk, **sent))


class PlannedEventSerializer(serializers.ModelSerializer[PlannedEvent]):
    class Meta:
        model = PlannedEvent
        fields = "__all__"
        extra_kwargs = {"last_date": _OPTIONAL}


class PlannedEventViewSet(KeptViewSet[PlannedEvent]):
    queryset = PlannedEvent.objects.reverse()
    serializer_class = PlannedEventSerializer

    def create(self, request: Request) -> Response:
        return self.answer(save_event(by=self.user, **self.read(PlannedEventSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            event, sent = self.unchanged_object(), self.read(PlannedEventSerializer, partial=True)
            return self.answer(save_event(by=self.user, event_id=event.pk, **sent))
