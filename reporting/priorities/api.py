from typing import Any

import django_filters
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import CenterField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import StaleVersion, write
from office.filters import DeskFilterSet, UnitIdFilter
from office.models import Center
from office.rules.times import local_day
from reporting.priorities.models import Ranking
from reporting.priorities.selectors import worksheet
from reporting.priorities.services import keep_ranking


class RankingFilter(DeskFilterSet):
    center = UnitIdFilter(field_name="center__code")
    day = django_filters.DateFilter()


class RankedFireSerializer(serializers.Serializer[Any]):
    incident = serializers.IntegerField()
    name = serializers.CharField(read_only=True)
    number = serializers.CharField(read_only=True)
    acres = serializers.FloatField(read_only=True, allow_null=True)
    scores = serializers.DictField(child=serializers.IntegerField(), required=False)
    total = serializers.IntegerField(read_only=True)


class RankingSerializer(RecordSerializer[Ranking]):
    center = CenterField(help_text="The GACC's own ID ranks the whole area.")
    fires = serializers.ListField(
        child=RankedFireSerializer(), max_length=1000, required=False, help_text="First to last."
    )
    by_scores = serializers.BooleanField(
        write_only=True, required=False, help_text="Take the order that they propose."
    )
    ranked_by = username_of()

    class Meta:
        model = Ranking
        fields = "__all__"
        read_only_fields = ["day", "version", "ranked_at"]
        validators: list[Any] = []


class WhoseSerializer(serializers.Serializer[Any]):
    center = CenterField()


class RankingViewSet(mixins.ListModelMixin, DeskViewSet[Ranking]):
    """Each day's order of the fires with an open 209. POST keeps today's, and PATCH changes it."""

    queryset = sharing(Ranking.objects, "center", "ranked_by")
    serializer_class = RankingSerializer
    filterset_class = RankingFilter

    def _keep(self, center: Center, version: int, sent: dict[str, Any]) -> Ranking:
        fires = sent.get("fires", [])
        if not all("incident" in fire for fire in fires):
            raise exceptions.ValidationError({"fires": ["Each needs its incident."]})
        kept = keep_ranking(
            by=self.user,
            center=center,
            version=version,
            order=None if sent.get("by_scores") else [fire["incident"] for fire in fires],
            scores={fire["incident"]: fire.get("scores", {}) for fire in fires},
        )
        return self.get_queryset().get(pk=kept.pk)  # PostgreSQL orders JSON its own way, and the ETag follows

    def create(self, request: Request) -> Response:
        sent = self.read(RankingSerializer)
        try:
            return self.answer(self._keep(sent["center"], 0, sent), 201)
        except StaleVersion as error:
            raise exceptions.ValidationError(
                {"center": ["It has a ranking for today. Change that one."]}
            ) from error

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            ranking = self.unchanged_object()
            self.refuse_changes(ranking, ("center", "day"), instead="Keep another ranking.")
            if ranking.day != local_day(timezone.now(), ranking.center.zone):
                raise exceptions.ValidationError({"day": ["An earlier day's ranking stays as it was kept."]})
            return self.answer(
                self._keep(ranking.center, ranking.version, self.read(RankingSerializer, partial=True))
            )

    @extend_schema(parameters=[WhoseSerializer], responses=dict, filters=False)
    @action(detail=False)
    def worksheet(self, request: Request) -> Response:
        """Today's fires as they stand, with their threats and needs, and the order that the scores propose."""
        asked, now = WhoseSerializer(data=request.query_params), timezone.now()
        asked.is_valid(raise_exception=True)
        center = asked.validated_data["center"]
        sheet = worksheet(center, local_day(now, center.zone), now)
        fires = [
            kept | {name: getattr(each, name) for name in ("threats", "needs", "is_ranked", "center_rank")}
            for kept, each in zip(sheet.as_kept(), sheet.candidates, strict=True)
        ]
        proposed = [each.incident.pk for each in sheet.proposed().candidates]
        return Response(
            {
                "center": center.code,
                "day": sheet.day,
                "scale": sheet.scale,
                "fires": fires,
                "proposed": proposed,
            }
        )
