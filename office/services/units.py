from collections.abc import Mapping, Sequence

from office.data.bulk import record_history
from office.data.writing import require, save, write
from office.models import Center, Unit, User
from office.rules.roles import Action
from office.signals import center_recoded

UNNAMED = "Not yet named"
OF_A_CENTER = "Dispatch/Coordination Center"  # the NWCG list's wildland role


def save_unit(
    *, by: User | None, unit: Unit, centers: Sequence[Center] | None = None, reason: str = ""
) -> Unit:
    require(by, Action.EDIT_UNITS)
    with write():
        unit.full_clean()
        former_code = Unit.objects.filter(pk=unit.pk).values_list("code", flat=True).first()
        save(unit, by=by, reason=reason)
        if centers is not None:
            unit.centers.set(centers)
        if former_code != unit.code and not Center.objects.filter(code=unit.code).exists():
            for center in Center.objects.filter(code=former_code):
                center.code = unit.code
                save_center(by=by, center=center, reason="Its unit ID was changed")
    return unit


def save_center(*, by: User | None, center: Center, reason: str = "") -> Center:
    """A center has a unit ID like any other unit, so correcting either corrects both."""
    require(by, Action.EDIT_UNITS)
    with write():
        former = Center.objects.filter(pk=center.pk).values_list("code", flat=True).first()
        save(center, by=by, reason=reason)
        if former == center.code:
            return center
        if not Unit.objects.filter(code=center.code).exists():
            unit = Unit.objects.filter(code=former).first() or Unit(
                name=center.name, wildland_role=OF_A_CENTER
            )
            unit.code = center.code
            save(unit, by=by, reason="Its center's unit ID was entered")
        if former:
            center_recoded.send(Center, former=former, code=center.code, by=by)
    return center


def add_provisional_units(
    serving: Mapping[str, int | None], *, by: User | None, reason: str
) -> dict[str, int]:
    """Add units by code, each with the id of the center that met it. The caller checks permission."""
    added = Unit.objects.bulk_create(Unit(code=code, name=UNNAMED, is_provisional=True) for code in serving)
    link = Unit.centers.through
    link.objects.bulk_create(
        link(unit_id=unit.pk, center_id=center_id) for unit in added if (center_id := serving[unit.code])
    )
    record_history(Unit, [unit.pk for unit in added], "+", by=by, reason=reason)
    return {unit.code: unit.pk for unit in added}


def add_provisional_centers(time_zones: Mapping[str, str], *, by: User | None, reason: str) -> dict[str, int]:
    """Add centers by code, each with its time zone. The caller checks permission."""
    names = dict(Unit.objects.filter(code__in=time_zones).values_list("code", "name"))
    added = Center.objects.bulk_create(
        Center(
            code=code,
            name=names.get(code, UNNAMED)[:120],
            kind=Center.Kind.OUTSIDE,
            time_zone=time_zone,
            is_provisional=True,
        )
        for code, time_zone in time_zones.items()
    )
    record_history(Center, [center.pk for center in added], "+", by=by, reason=reason)
    return {center.code: center.pk for center in added}
