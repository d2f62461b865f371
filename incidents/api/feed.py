from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from incidents.models import Feed, FeedRun
from incidents.services.feed import ask_for_run, set_feed
from incidents.tasks import wake_feed
from office.api.base import DeskViewSet
from office.api.records import RecordSerializer
from office.data.writing import require, write
from office.rules.roles import Action


class FeedSerializer(RecordSerializer[Feed]):
    class Meta:
        model = Feed
        exclude = ["id"]
        read_only_fields = [
            "address", "bookmark", "worked_at", "failures", "last_error", "next_run_at", "running_since",
        ]  # fmt: skip


class FeedRunSerializer(RecordSerializer[FeedRun]):
    class Meta:
        model = FeedRun
        fields = "__all__"


class FeedViewSet(DeskViewSet[Feed]):
    """The WFIGS feed: how it stands, and its switch."""

    queryset = Feed.objects.all()
    serializer_class = FeedSerializer
    filter_backends = []

    def get_object(self) -> Feed:
        return Feed.current()

    def version_of(self, record: Feed) -> str:
        return f"{int(record.is_on)}-{record.every_minutes}"  # a run is nobody's edit

    def partial_update(self, request: Request) -> Response:
        require(self.user, Action.ADMINISTER)
        with write():
            self.unchanged_object()
            feed = set_feed(by=self.user, **self.read(FeedSerializer, partial=True))
        wake_feed()
        return self.answer(feed)

    @extend_schema(responses=FeedRunSerializer(many=True))
    def runs(self, request: Request) -> Response:
        return self.paged(FeedRun.objects.all(), FeedRunSerializer)

    @extend_schema(request=None, responses={202: FeedSerializer})
    def run(self, request: Request) -> Response:
        """A worker starts it. Read `feed/` to see how it went."""
        feed = ask_for_run(by=self.user)
        wake_feed()
        return self.answer(feed, 202)


urlpatterns = [
    path("", FeedViewSet.as_view({"get": "retrieve", "patch": "partial_update"})),
    path("runs/", FeedViewSet.as_view({"get": "runs", "post": "run"})),
]
