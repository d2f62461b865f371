"""What a fire on the border of two geographic areas needs before they order from each other."""

from dataclasses import dataclass
from datetime import datetime, timedelta


@dataclass(frozen=True)
class Border:
    """Seen from the area where the fire began."""

    declared_at: datetime
    crossed_at: datetime | None
    originating_gacc: str
    neighbor_gacc: str  # blank for a boundary between two centers of one area
    ordering_point: str = ""
    originating_concurred_at: datetime | None = None
    neighbor_concurred_at: datetime | None = None
    nicc_concurred_at: datetime | None = None

    def lacks(self, now: datetime) -> list[str]:
        if not self.neighbor_gacc:
            return []
        concurrences = {
            self.originating_gacc: self.originating_concurred_at,
            self.neighbor_gacc: self.neighbor_concurred_at,
            "NICC": self.nicc_concurred_at,
        }
        lacking = [f"the concurrence of {who}" for who, at in concurrences.items() if not at or at > now]
        return lacking if self.ordering_point else ["one ordering point", *lacking]

    def due_at(self, while_threatening: timedelta) -> datetime:
        return min(filter(None, (self.crossed_at, self.declared_at + while_threatening)))

    def gaccs_to_order_from(self, now: datetime) -> tuple[str, ...]:
        """For the ordering point. Only the first of them orders from NICC."""
        is_agreed = self.neighbor_gacc and not self.lacks(now)
        return (self.originating_gacc, self.neighbor_gacc) if is_agreed else (self.originating_gacc,)
