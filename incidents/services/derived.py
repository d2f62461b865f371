"""What follows from other records: a complex's totals, and a merged fire going out with its parent."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime
from decimal import Decimal

from django.db.models import F, Max, Q, Sum
from django.utils import timezone

from incidents.models import Accident, AcresReading, Incident, LogEntry
from incidents.rules.accidents import Kind
from incidents.rules.families import Figures, summed
from incidents.rules.names import COMPLEX
from incidents.selectors.families import Member, members_by_complex, with_had_members
from office.data.writing import save
from office.models import User

SUMMED_FIELDS = tuple(Figures.__annotations__)


def save_derived(incident: Incident, *, by: User | None, reason: str) -> None:
    """A new version that nobody typed, so it does not keep a stale import active."""
    incident.version += 1
    incident.renew_active_until()
    save(incident, by=by, reason=reason)


def total_complexes(
    *, by: User | None, only: int | None = None, at: datetime | None = None, is_regrouped: bool = False
) -> None:
    """Bring every complex's totals up to date, or one's. `at` dates a new size.

    When fires are regrouped, acres come and go that had burned already. That is no growth.
    """
    complexes = Incident.objects.filter(Q(pk=only) if only else Q(), category=COMPLEX, voided_at=None)
    if not (listed := list(with_had_members(complexes))):
        return
    members = members_by_complex([each.pk for each in listed])
    # An accident goes on the complex itself when nobody can say on which of its fires it was.
    casualties = Accident.objects.filter(incident__in=listed, withdrawn_at=None).order_by()
    own = {
        row["incident"]: Figures(fatalities=row["dead"], injuries=row["hurt"])
        for row in casualties.values("incident").annotate(
            dead=Sum("people", filter=Q(kind=Kind.FATALITY)),
            hurt=Sum("people", filter=Q(kind=Kind.SERIOUS_INJURY)),
        )
    }
    for each in listed:
        totals = _totals(each, members[each.pk], own.get(each.pk, Figures()))
        changes = {name: value for name, value in totals.items() if value != getattr(each, name)}
        if changes:
            before = each.acres
            vars(each).update(changes)
            if "acres" in changes and each.acres is not None:
                moved = each.acres - before if is_regrouped and before is not None else Decimal(0)
                _add_reading(each, members[each.pk], moved=moved, at=at, by=by)
            save_derived(each, by=by, reason="The sum of its fires")


def _totals(its_complex: Incident, members: Sequence[Member], own: Figures) -> dict[str, object]:
    figures = [
        Figures(fire.acres if member.adds_its_acres else None, fire.cost, fire.fatalities, fire.injuries)
        for member in members
        for fire in [member.fire]
    ]
    totals: dict[str, object] = asdict(summed([*figures, own]))
    if not vars(its_complex)["has_had_members"]:  # its source's figures stand
        totals |= {"acres": its_complex.source_acres, "cost": its_complex.cost}
    elif totals["acres"] is None:
        is_unknown = any(member.adds_its_acres for member in members)
        totals["acres"] = its_complex.source_acres if is_unknown else Decimal(0)
    if its_complex.origin == Incident.Origin.ENTERED and "fuel_group" not in its_complex.local_fields:
        # Joining a complex must not hide a timber fire behind the higher limit for grass.
        fuels = [member.fire.fuel_group for member in members if member.fire.fuel_group]
        totals["fuel_group"] = min(fuels, key=lambda fuel: fuel not in ("timber", "slash"), default="")
    return totals


def _add_reading(
    its_complex: Incident, members: Sequence[Member], *, moved: Decimal, at: datetime | None, by: User | None
) -> None:
    changed_at = max(filter(None, (member.fire.changed_at for member in members)), default=timezone.now())
    latest = its_complex.readings.aggregate(at=Max("happened_at"))["at"]
    AcresReading.objects.create(
        incident=its_complex,
        acres=its_complex.acres or 0,
        merged_acres=moved,
        happened_at=max(filter(None, (at or changed_at, latest))),
        entered_by=by,
    )


def put_out_with_parents(*, by: User | None) -> None:
    """A merged fire is out exactly when its parent is. Each pass goes one step down the chains."""
    goes_out = Q(merged_into__out_at__isnull=False) & ~Q(out_at=F("merged_into__out_at"))
    reopens = Q(merged_into__isnull=False, merged_into__out_at=None, out_at__isnull=False)
    while children := list(Incident.objects.filter(goes_out | reopens).select_related("merged_into")):
        for child in children:
            parent = child.merged_into
            assert parent
            child.out_at = parent.out_at
            text = f"{'Out' if parent.out_at else 'Reopened'}, with {parent.name}."
            save_derived(child, by=by, reason=text)
            LogEntry.objects.create(
                incident=child,
                text=text,
                happened_at=parent.out_at or timezone.now(),
                entered_by=by,
                is_automatic=True,
            )
