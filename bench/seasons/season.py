from collections.abc import Iterator
from datetime import date, datetime, timedelta
from random import Random

from bench.seasons.tables import Tables
from office.models import Center, Unit, User

DAYS = 180
HOUR, DAY = timedelta(hours=1), timedelta(days=1)


class Season:
    """The 180 days that end now, or that ended some years ago. Only the current one leaves anything open."""

    def __init__(self, tables: Tables, *, years_ago: int, now: datetime) -> None:
        self.add, self.chance = tables.add, Random(years_ago)
        self.years_ago, self.is_current = years_ago, not years_ago
        self.ends_at = now - 365 * years_ago * DAY
        self.gacc = Center.objects.get(kind=Center.Kind.GACC)
        self.centers = list(Center.objects.filter(kind=Center.Kind.LOCAL))
        self.by_id = {center.pk: center for center in self.centers}
        self.units = {center: list(Unit.objects.filter(centers=center)) for center in self.centers}
        self.by = User.objects.get(username="coordinator").pk

    def ago(self, *, from_days: float, to_days: float = DAYS) -> datetime:
        at = self.ends_at - self.chance.uniform(from_days, to_days) * DAY
        return at.replace(second=0, microsecond=0)

    def entered(self, at: datetime) -> dict[str, object]:
        return {"happened_at": at, "entered_at": at, "entered_by_id": self.by}

    def days(self, *, but_the_last: int) -> Iterator[date]:
        """The demo has the current season's last days."""
        for ago in range(DAYS + 1, but_the_last - 1 if self.is_current else -2, -1):
            yield self.ends_at.astimezone(self.gacc.zone).date() - ago * DAY
