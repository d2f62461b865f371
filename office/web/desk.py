"""What the top of every page shows. Each part is read only if a template asks for it."""

from datetime import datetime, timedelta
from functools import cached_property
from typing import cast
from zoneinfo import ZoneInfo

from django.conf import settings
from django.http import HttpRequest
from django.templatetags.static import static
from django.utils import timezone
from django.utils.html import escape

from office.models import Area, LevelChange, User
from office.rules.roles import Action
from office.selectors.alerts import count_unread_alerts
from office.selectors.area import current_area, our_centers
from office.selectors.levels import level_in_force
from office.selectors.writes import SCHEDULER_PATIENCE, last_heartbeat

_SECTIONS = {
    **dict.fromkeys(
        ("orders", "requests", "notices", "neighborhood", "lend-lease", "surge-packages"), "orders"
    ),
    **dict.fromkeys(("resources", "drawdown", "run-cards"), "resources"),
    **dict.fromkeys(("assignments", "extensions", "teams", "shifts"), "assignments"),
    **dict.fromkeys(("preparedness", "level", "outlooks", "activations"), "preparedness"),
}
MOST_ALERTS_SHOWN = 99
LEVEL_IS_NEWS_FOR = timedelta(hours=12)  # so that the next shift sees it


class Desk:
    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.now = timezone.now()
        self.is_demo = settings.DEMO
        self.is_poll = "X-Live" in request.headers
        self.csrf_cookie = settings.CSRF_COOKIE_NAME

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def section(self) -> str:
        """The tab that an address belongs under, where its first word decides."""
        return _SECTIONS.get(self.request.path.split("/")[1], "")

    @property
    def own_center_query(self) -> str:
        """A local center's lists open on that center."""
        user = self.user
        return f"?center={user.home_centers[0]}" if user.home_centers and not user.works_at_gacc else ""

    @cached_property
    def area(self) -> Area:
        return current_area()

    @cached_property
    def zone(self) -> ZoneInfo:
        """The viewer's own clock: their center's, or else the area's."""
        return self.user.home_centers[0].zone if self.user.home_centers else self.area.zone

    @cached_property
    def level(self) -> LevelChange | None:
        return level_in_force(LevelChange.Scope.AREA, self.now)

    @property
    def level_is_news(self) -> bool:
        return self.level is not None and self.now - self.level.effective_at < LEVEL_IS_NEWS_FOR

    @cached_property
    def national_level(self) -> LevelChange | None:
        return level_in_force(LevelChange.Scope.NATIONAL, self.now)

    @cached_property
    def unread_alerts(self) -> int:
        """Counted only as far as the top bar shows."""
        return count_unread_alerts(self.user, most=MOST_ALERTS_SHOWN + 1)

    @property
    def alerts_badge(self) -> str:
        return f"{MOST_ALERTS_SHOWN}+" if self.unread_alerts > MOST_ALERTS_SHOWN else str(self.unread_alerts)

    @cached_property
    def heartbeat_at(self) -> datetime | None:
        return last_heartbeat()

    @property
    def scheduler_is_stale(self) -> bool:
        return self.heartbeat_at is None or self.now - self.heartbeat_at > SCHEDULER_PATIENCE

    @cached_property
    def map_frame(self) -> dict[str, object]:
        """What every map draws under its fires."""
        towns = [
            (center.latitude, center.longitude, center.town)
            for center in our_centers()
            if center.kind != "base" and None not in (center.latitude, center.longitude)
        ]
        return {
            "outline": self.area.outline,
            "towns": towns,
            "states": static("vendor/us-atlas/states-10m.json"),
            "counties": static("vendor/us-atlas/counties-10m.json"),
            "tiles": settings.MAP_TILES,
            "credit": escape(settings.MAP_CREDIT),
        }

    @cached_property
    def may(self) -> dict[str, bool]:
        return {action.name.lower(): self.user.may(action) for action in Action}


def desk_of(request: HttpRequest) -> Desk:
    if "desk" not in vars(request):
        vars(request)["desk"] = Desk(request)
    return cast(Desk, vars(request)["desk"])


def context(request: HttpRequest) -> dict[str, Desk]:
    return {"desk": desk_of(request)}
