from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from gacc.api.obligations import ObligationSerializer
from gacc.merge_preview import preview_merge
from gacc.obligations import as_json
from incidents.api.fields import IncidentField, PerimeterField, in_its_zone
from incidents.api.serializers import ReasonSerializer
from incidents.filters import by_id
from incidents.models import Merge
from incidents.services.merges import Child, correct_merge, merge_fires, undo_merge
from office.api.base import DeskViewSet
from office.api.fields import TimeField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import write
from office.filters import DeskFilterSet


class MergeSerializer(RecordSerializer[Merge]):
    merged_at = serializers.DateTimeField(source="happened_at")
    entered_by = username_of()
    undone_by = username_of()

    class Meta:
        model = Merge
        exclude = ["happened_at", "moved_from"]


class NewMergeSerializer(serializers.Serializer[None]):
    parent = IncidentField(help_text="If it is itself merged, its last parent takes the child.")  # type: ignore[assignment]
    child = IncidentField()
    administrator = serializers.CharField(max_length=120, default="", allow_blank=True)
    merged_at = TimeField(required=False)
    final_acres = serializers.DecimalField(None, None, min_value=0, required=False, allow_null=True)
    perimeter = PerimeterField(required=False)


class MergeCorrectionSerializer(serializers.Serializer[None]):
    administrator = serializers.CharField(max_length=120)


class MergePreviewSerializer(serializers.Serializer[Any]):
    parent = serializers.IntegerField()  # type: ignore[assignment]
    acres_before = serializers.FloatField()
    acres_after = serializers.FloatField()
    final_acres = serializers.FloatField()
    owed = ObligationSerializer(many=True)
    carried = serializers.DictField(child=serializers.CharField(), help_text="Request numbers, old to new.")
    warnings = serializers.ListField(child=serializers.CharField())


class MergeFilter(DeskFilterSet):
    parent = by_id("parent_id")
    child = by_id("child_id")


class MergeViewSet(mixins.ListModelMixin, DeskViewSet[Merge]):
    """One child's merge into a parent. Undone ones stay listed."""

    queryset = sharing(Merge.objects, "entered_by", "undone_by")
    serializer_class = MergeSerializer
    filterset_class = MergeFilter

    def _sent(self) -> tuple[dict[str, Any], str]:
        sent = self.read(NewMergeSerializer, context=in_its_zone(self.body.get("parent")))
        child = Child(sent["child"].pk, sent.get("final_acres"), sent.get("perimeter"))
        fires = {"parent_id": sent["parent"].pk, "children": [child], "happened_at": sent.get("merged_at")}
        return fires, sent["administrator"]

    @extend_schema(request=NewMergeSerializer)
    def create(self, request: Request) -> Response:
        fires, administrator = self._sent()
        merged = merge_fires(by=self.user, administrator=administrator, **fires)
        return self.answer(Merge.objects.get(pk=merged.merges[0].pk), 201, warnings=merged.warnings)

    @extend_schema(request=NewMergeSerializer, responses=MergePreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """What the same request would change. It changes nothing."""
        preview = preview_merge(by=self.user, **self._sent()[0])
        return Response(
            {
                "parent": preview.merged.parent.pk,
                "acres_before": preview.acres_before,
                "acres_after": preview.acres_after,
                "final_acres": preview.merges[0].final_acres,
                "owed": [as_json(obligation, timezone.now()) for obligation in preview.owed],
                "carried": {str(each.replaces): each.number for each in preview.carried},
                "warnings": preview.merged.warnings,
            }
        )

    @extend_schema(request=MergeCorrectionSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Only the administrator's name. For anything else, undo the merge and make it again."""
        with write():
            merge = self.unchanged_object()
            self.refuse_changes(
                merge,
                ["parent", "child", "final_acres", "merged_at"],
                instead="Undo the merge and make it again.",
            )
            sent = self.read(MergeCorrectionSerializer)
            return self.answer(correct_merge(by=self.user, merge_id=merge.pk, **sent))

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        undone = undo_merge(by=self.user, merge_id=self.get_object().pk, **self.read(ReasonSerializer))
        return self.answer(undone.merges[0], warnings=undone.warnings)
