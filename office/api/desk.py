"""The top bar through the API: alerts and one's own tokens."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.base import DeskViewSet
from office.api.fields import code_of
from office.api.records import RecordSerializer
from office.filters import AlertFilter
from office.models import Alert, ApiToken
from office.selectors.alerts import alerts_for
from office.services.alerts import mark_alerts_read
from office.services.people import issue_token, revoke_token, token_digest


class AlertSerializer(RecordSerializer[Alert]):
    center = code_of()

    class Meta:
        model = Alert
        exclude = ["key"]


class TokenSerializer(RecordSerializer[ApiToken]):
    class Meta:
        model = ApiToken
        fields = ["id", "label", "prefix", "created_at", "revoked_at"]
        read_only_fields = ["prefix", "revoked_at"]


class AlertViewSet(mixins.ListModelMixin, DeskViewSet[Alert]):
    queryset = Alert.objects.none()
    serializer_class = AlertSerializer
    filterset_class = AlertFilter

    def get_queryset(self) -> QuerySet[Alert]:
        return self.queryset if getattr(self, "swagger_fake_view", False) else alerts_for(self.user)

    @extend_schema(request=None, responses={204: None})
    @action(detail=False, methods=["post"], url_path="read", keeps_answers=False)
    def mark_read(self, request: Request) -> Response:
        mark_alerts_read(by=self.user)
        return Response(status=204)


class TokenViewSet(mixins.ListModelMixin, DeskViewSet[ApiToken]):
    """Your own tokens. The answer to a POST is the only place where `token` is shown."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    shown_once = ["token"]

    def get_queryset(self) -> QuerySet[ApiToken]:
        return self.queryset if getattr(self, "swagger_fake_view", False) else self.user.tokens.all()

    def create(self, request: Request) -> Response:
        token = issue_token(by=self.user, user=self.user, **self.read(TokenSerializer))
        return self.answer(ApiToken.objects.get(digest=token_digest(token)), 201, token=token)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        token = self.get_object()
        revoke_token(by=self.user, token=token)
        return self.answer(token)
