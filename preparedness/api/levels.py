from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import TimeField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.writing import require
from office.models import LevelChange
from office.rules.roles import Action
from office.selectors.levels import level_in_force
from preparedness.filters import DaysFilter
from preparedness.models import Declaration, LevelAction
from preparedness.rules.checklist import State
from preparedness.selectors.checklist import Item, checklist_at
from preparedness.selectors.levels import level_changes
from preparedness.selectors.proposals import todays_decision
from preparedness.services.checklist import stand_down, take_action
from preparedness.services.declaring import declare_level, record_national_level

AREA, NATIONAL = LevelChange.Scope.AREA, LevelChange.Scope.NATIONAL


class DeclarationSerializer(RecordSerializer[Declaration]):
    effective_at = TimeField(required=False, write_only=True)
    conditions = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="Those of a step down that hold, word for word.",
    )
    entered_by = username_of()

    class Meta:
        model = Declaration
        fields = "__all__"
        read_only_fields = [
            "change", "day", "level_before", "points", "indicated_level", "proposed_level", "departures", "entered_at",
        ]  # fmt: skip


class LevelSerializer(RecordSerializer[LevelChange]):
    effective_at = TimeField(required=False)
    entered_by = username_of()
    concurred_by = serializers.CharField(max_length=120, write_only=True, required=False, allow_blank=True)
    conditions = serializers.ListField(child=serializers.CharField(), write_only=True, required=False)
    declaration = DeclarationSerializer(read_only=True, allow_null=True)

    class Meta:
        model = LevelChange
        fields = "__all__"


class LevelProposalSerializer(serializers.Serializer[Any]):
    level = serializers.IntegerField(allow_null=True, help_text="In force.")
    indicated_level = serializers.IntegerField(allow_null=True)
    proposed_level = serializers.IntegerField(allow_null=True)
    reasons = serializers.ListField(child=serializers.CharField())
    waits_for = serializers.ListField(child=serializers.CharField(), help_text="What holds a step down back.")
    conditions = serializers.ListField(
        child=serializers.CharField(), help_text="To confirm on stepping down."
    )


class LevelViewSet(mixins.ListModelMixin, DeskViewSet[LevelChange]):
    """Changes of level, the one in force first. A mistake is corrected by setting the level again."""

    queryset = sharing(level_changes(), "declaration__entered_by")
    serializer_class = LevelSerializer
    filterset_fields = ["scope"]

    def create(self, request: Request) -> Response:
        """Declares the area's level, or records the national one. Keeping the level in force answers 200."""
        require(self.user, Action.KEEP_WORKSHEET if self.body.get("scope") == NATIONAL else Action.SET_LEVEL)
        sent = self.read(LevelSerializer)
        if sent.pop("scope", AREA) == NATIONAL:
            if stray := [name for name in ("concurred_by", "conditions") if sent.pop(name, None)]:
                raise serializers.ValidationError(
                    {name: ["The national level is only recorded."] for name in stray}
                )
            return self.answer(record_national_level(by=self.user, **sent), 201)
        if change := declare_level(by=self.user, **sent).change:
            return self.answer(change, 201)
        return self.answer(self.get_queryset().filter(scope=AREA)[0])

    @extend_schema(responses=LevelProposalSerializer, filters=False)
    @action(detail=False)
    def proposal(self, request: Request) -> Response:
        now = timezone.now()
        in_force, decision = level_in_force(AREA, now), todays_decision(now)
        proposal = decision.proposal if decision else None
        answer = {
            "level": in_force.level if in_force else None,
            "indicated_level": decision.standing.indicated if decision else None,
            "proposed_level": proposal.level if proposal else None,
            "reasons": proposal.reasons if proposal else [],
            "waits_for": decision.waits_for if decision else [],
            "conditions": decision.standing.step.conditions if decision else [],
        }
        return Response(LevelProposalSerializer(answer).data)


class DeclarationViewSet(mixins.ListModelMixin, DeskViewSet[Declaration]):
    """Every decision on the area's level, with those that kept it. They are made through `levels/`."""

    queryset = sharing(Declaration.objects, "entered_by")
    serializer_class = DeclarationSerializer
    filterset_class = DaysFilter


class ChecklistItemSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="action.pk", read_only=True)
    level = serializers.IntegerField(source="action.level", read_only=True)
    text = serializers.CharField(source="action.text", read_only=True)
    responsible = serializers.CharField(source="action.responsible", read_only=True)
    kind = serializers.CharField(source="action.kind", read_only=True)
    state = serializers.ChoiceField([each.value for each in State], read_only=True)
    done_at = serializers.DateTimeField(source="taken.done_at", read_only=True, allow_null=True)
    done_by = serializers.CharField(source="taken.done_by.username", read_only=True, allow_null=True)
    note = serializers.CharField(source="taken.note", read_only=True, allow_null=True)


class TickSerializer(serializers.Serializer[Any]):
    note = serializers.CharField(max_length=500, default="", allow_blank=True)
    is_declined = serializers.BooleanField(default=False, help_text="It was considered, and is not needed.")


class LevelActionViewSet(DeskViewSet[LevelAction]):
    """The checklist as it stands now."""

    queryset = LevelAction.objects.filter(is_active=True)
    serializer_class = ChecklistItemSerializer

    def _items(self) -> list[Item]:
        now = timezone.now()
        return checklist_at(now, level_in_force(AREA, now)).items

    def list(self, request: Request) -> Response:
        return self.paged(self._items(), ChecklistItemSerializer)

    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        wanted = self.get_object()
        return Response(
            ChecklistItemSerializer(next(each for each in self._items() if each.action == wanted)).data
        )

    @extend_schema(request=TickSerializer)
    @action(detail=True, methods=["post"])
    def done(self, request: Request, pk: str) -> Response:
        take_action(by=self.user, action_id=self.get_object().pk, **self.read(TickSerializer))
        return self.retrieve(request)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="stand-down")
    def stand_down(self, request: Request, pk: str) -> Response:
        stand_down(by=self.user, action_id=self.get_object().pk)
        return self.retrieve(request)
