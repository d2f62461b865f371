"""What lies ahead: planned burns, and how often the report is due."""

from decimal import Decimal

from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import CenterField, UnitIdField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write
from reporting.sit.filters import PlanFilter
from reporting.sit.models import FrequencyChange, PlannedBurn
from reporting.sit.services.frequency import switch_frequency
from reporting.sit.services.planning import change_plan, plan_burn


class PlannedBurnSerializer(RecordSerializer[PlannedBurn]):
    center = CenterField()
    unit = UnitIdField()
    acres = serializers.DecimalField(12, 4, min_value=Decimal(0))

    class Meta:
        model = PlannedBurn
        fields = "__all__"


class PlannedBurnViewSet(mixins.ListModelMixin, DeskViewSet[PlannedBurn]):
    queryset = sharing(PlannedBurn.objects, "center", "unit")
    serializer_class = PlannedBurnSerializer
    filterset_class = PlanFilter

    def create(self, request: Request) -> Response:
        return self.answer(plan_burn(by=self.user, **self.read(PlannedBurnSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            burn = self.unchanged_object()
            self.refuse_changes(burn, ["center"], instead="Cancel it, and plan it in the other center.")
            sent = self.read(PlannedBurnSerializer, partial=True)
            sent.pop("center", None)
            return self.answer(change_plan(by=self.user, burn_id=burn.pk, **sent))


class FrequencySerializer(RecordSerializer[FrequencyChange]):
    entered_by = username_of()

    class Meta:
        model = FrequencyChange
        fields = "__all__"
        extra_kwargs = {"from_date": {"required": False}}


class FrequencyViewSet(mixins.ListModelMixin, DeskViewSet[FrequencyChange]):
    """The GACC's switches between daily and weekly reports. A later one takes an earlier one's place."""

    queryset = sharing(FrequencyChange.objects, "entered_by")
    serializer_class = FrequencySerializer

    def create(self, request: Request) -> Response:
        return self.answer(switch_frequency(by=self.user, **self.read(FrequencySerializer)), 201)
