from typing import Any

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.base import DispatchViewSet, TypeField, ahead, text
from dispatch.models import BorderAgreement, LocalDrawdown, SpecialRoute, Withdrawal
from dispatch.selectors.drawdown import drawdown
from dispatch.services import neighborhood
from office.api.fields import CenterField, UnitIdField, username_of
from office.api.records import RecordSerializer
from office.data.reading import sharing
from office.data.shared import shared
from office.data.writing import write


class WithdrawalSerializer(RecordSerializer[Withdrawal]):
    center = CenterField(
        required=False, allow_null=True, help_text="Null is the GACC's, for tactical resources."
    )
    starts_at = ahead()
    ends_at = ahead(allow_null=True)
    standing = serializers.SerializerMethodField()
    asked_by = username_of()
    decided_by = username_of()

    class Meta:
        model = Withdrawal
        fields = "__all__"
        read_only_fields = ["asked_at", "is_approved", "decided_at"]

    def get_standing(self, withdrawal: Withdrawal) -> str:
        return withdrawal.standing_at(timezone.now())


class KeepSerializer(serializers.Serializer[Any]):
    reason = text(500)


class WithdrawalViewSet(DispatchViewSet[Withdrawal]):
    queryset = sharing(Withdrawal.objects, "center", "asked_by", "decided_by")
    serializer_class = WithdrawalSerializer

    def create(self, request: Request) -> Response:
        return self.answer(neighborhood.withdraw(by=self.user, **self.read(WithdrawalSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            withdrawal = self.unchanged_object()
            self.refuse_changes(withdrawal, ["center"], instead="End this one, and record another.")
            sent = self.read(WithdrawalSerializer, partial=True)
            sent.pop("center", None)
            return self.answer(
                neighborhood.update_withdrawal(by=self.user, withdrawal_id=withdrawal.pk, **sent)
            )

    def _decide(self, *, is_approved: bool) -> Response:
        pk = self.get_object().pk
        return self.answer(
            neighborhood.decide_withdrawal(by=self.user, withdrawal_id=pk, is_approved=is_approved)
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        return self._decide(is_approved=True)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def decline(self, request: Request, pk: str) -> Response:
        return self._decide(is_approved=False)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def end(self, request: Request, pk: str) -> Response:
        return self.answer(neighborhood.end_withdrawal(by=self.user, withdrawal_id=self.get_object().pk))

    @extend_schema(request=KeepSerializer)
    @action(detail=False, methods=["post"], url_path="keep-agreement")
    def keep(self, request: Request) -> Response:
        """The GACC's answer, at a high level, that it will not withdraw the agreement."""
        return self.answer(neighborhood.keep_the_agreement(by=self.user, **self.read(KeepSerializer)), 201)


class AgreementSerializer(RecordSerializer[BorderAgreement]):
    center = CenterField()
    outside_center = UnitIdField()

    class Meta:
        model = BorderAgreement
        fields = "__all__"


class AgreementViewSet(DispatchViewSet[BorderAgreement]):
    queryset = sharing(BorderAgreement.objects, "center")
    serializer_class = AgreementSerializer

    def create(self, request: Request) -> Response:
        return self.answer(neighborhood.save_agreement(by=self.user, **self.read(AgreementSerializer)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            agreement, sent = self.unchanged_object(), self.read(AgreementSerializer, partial=True)
            return self.answer(neighborhood.save_agreement(by=self.user, agreement_id=agreement.pk, **sent))


class RouteSerializer(RecordSerializer[SpecialRoute]):
    class Meta:
        model = SpecialRoute
        fields = "__all__"


class RouteViewSet(DispatchViewSet[SpecialRoute]):
    """An admin edits these."""

    queryset = SpecialRoute.objects.all()
    serializer_class = RouteSerializer


class LocalDrawdownSerializer(RecordSerializer[LocalDrawdown]):
    center = CenterField()
    type = TypeField()

    class Meta:
        model = LocalDrawdown
        fields = "__all__"
        validators: list[Any] = []


class LocalDrawdownViewSet(DispatchViewSet[LocalDrawdown]):
    """Creating one for the same center and type sets it anew."""

    queryset = sharing(LocalDrawdown.objects, "center")
    serializer_class = LocalDrawdownSerializer

    def create(self, request: Request) -> Response:
        return self.answer(
            neighborhood.set_local_drawdown(by=self.user, **self.read(LocalDrawdownSerializer)), 201
        )

    def partial_update(self, request: Request, pk: str) -> Response:
        with write():
            level = self.unchanged_object()
            self.refuse_changes(level, ["center", "type"], instead="Set this one to 0, and create another.")
            standing = {name: getattr(level, name) for name in ("center", "type", "keep", "reason")}
            sent = self.read(LocalDrawdownSerializer, partial=True)
            return self.answer(neighborhood.set_local_drawdown(by=self.user, **standing | sent))


class DrawdownLineSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    types = serializers.ListField(source="codes", child=serializers.CharField())
    state = serializers.CharField()
    center = serializers.CharField()
    cell = serializers.CharField(help_text="As the table has it.")
    keep = serializers.IntegerField(allow_null=True)
    available = serializers.IntegerField()
    in_reserve = serializers.IntegerField()
    hosted = serializers.IntegerField(allow_null=True)
    is_below = serializers.BooleanField()


class DrawdownSerializer(serializers.Serializer[Any]):
    level = serializers.IntegerField()
    lines = DrawdownLineSerializer(many=True)
    local_lines = DrawdownLineSerializer(many=True)


class DrawdownViewSet(viewsets.ViewSet):
    @extend_schema(responses=DrawdownSerializer)
    def list(self, request: Request) -> Response:
        """What is available now, against the level in force."""
        return Response(DrawdownSerializer(shared(drawdown)).data)
