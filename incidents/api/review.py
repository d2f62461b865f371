from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.api.fields import IncidentField
from incidents.api.serializers import IncidentSerializer
from incidents.filters import DifferenceFilter, PairFilter
from incidents.models import DuplicatePair, ImportDifference
from incidents.selectors.review import all_differences, all_pairs, lost_by_keeping, open_differences
from incidents.selectors.sources import ours_in_words
from incidents.services import differences, duplicates
from office.api.base import DeskViewSet
from office.api.fields import username_of
from office.api.records import RecordSerializer
from office.data.writing import write


class PairSerializer(RecordSerializer[DuplicatePair]):
    first = IncidentSerializer()
    second = IncidentSerializer()
    miles_apart = serializers.FloatField(allow_null=True)
    hours_apart = serializers.SerializerMethodField()
    decided_by = username_of()

    class Meta:
        model = DuplicatePair
        exclude = ["kept_version"]

    def get_hours_apart(self, pair: DuplicatePair) -> float | None:
        return None if pair.time_apart is None else round(pair.time_apart.total_seconds() / 3600, 2)


class NewPairSerializer(serializers.Serializer[None]):
    first = IncidentField()
    second = IncidentField()


class KeptSerializer(serializers.Serializer[None]):
    kept = IncidentField()


class DuplicateViewSet(mixins.ListModelMixin, DeskViewSet[DuplicatePair]):
    """Pairs of records that may be one incident. The queue is `?decision=open`."""

    queryset = all_pairs()
    serializer_class = PairSerializer
    filterset_class = PairFilter

    @extend_schema(request=NewPairSerializer)
    def create(self, request: Request) -> Response:
        sent = self.read(NewPairSerializer)
        return self.answer(
            duplicates.report_pair(by=self.user, first_id=sent["first"].pk, second_id=sent["second"].pk), 201
        )

    @extend_schema(request=KeptSerializer)
    @action(detail=True, methods=["post"])
    def keep(self, request: Request, pk: str) -> Response:
        """Keep one. The other becomes its duplicate. `warnings` says what stops counting."""
        with write():
            pair, kept = self.get_object(), self.read(KeptSerializer)["kept"]
            lost = lost_by_keeping(kept, pair.other_than(kept.pk))
            duplicates.keep_one(by=self.user, pair_id=pair.pk, kept_id=kept.pk)
        return self.answer(self.get_object(), warnings=lost)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="keep-both")
    def keep_both(self, request: Request, pk: str) -> Response:
        duplicates.keep_both(by=self.user, pair_id=self.get_object().pk)
        return self.answer(self.get_object())

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        duplicates.undo_duplicate(by=self.user, pair_id=self.get_object().pk)
        return self.answer(self.get_object())


class DifferenceSerializer(RecordSerializer[ImportDifference]):
    our_value = serializers.SerializerMethodField()

    class Meta:
        model = ImportDifference
        exclude = ["imported_columns"]

    def get_our_value(self, difference: ImportDifference) -> str:
        return ours_in_words(difference.incident, difference.field)


class DifferenceViewSet(mixins.ListModelMixin, DeskViewSet[ImportDifference]):
    """Where an import says something else than what was set here. A new value at the source gets a new id."""

    queryset = all_differences()
    serializer_class = DifferenceSerializer
    filterset_class = DifferenceFilter

    def get_queryset(self) -> Any:
        return all_differences() if self.detail else open_differences()

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="keep-ours")
    def keep_ours(self, request: Request, pk: str) -> Response:
        return self.answer(differences.keep_ours(by=self.user, difference_id=self.get_object().pk))

    @extend_schema(request=None, responses=IncidentSerializer)
    @action(detail=True, methods=["post"], url_path="take-imported")
    def take_imported(self, request: Request, pk: str) -> Response:
        incident = differences.take_imported(by=self.user, difference_id=self.get_object().pk)
        return Response(IncidentSerializer(incident).data)
