from typing import TypeVar

from django.db.models import Q, QuerySet

from office.data.loading import rows_with
from office.models import Center, Unit, UnitRequest
from office.rules.text import Unreadable
from office.rules.unit_ids import is_bare, parse_unit_id
from office.selectors.area import area_centers

Coded = TypeVar("Coded", Unit, Center)


class NotListed(Unreadable):
    """A well-formed ID that this office does not have."""


def find_by_code(model: type[Coded], text: str) -> Coded:
    """The unit or center meant by an ID in any spelling. A bare code must fit only one."""
    noun = model._meta.verbose_name
    if not is_bare(text):
        code = parse_unit_id(text)
        if found := rows_with(model, "code", [code]):
            return found[0]
        # Or else whoever knows a unit by its old ID would add it again, as provisional.
        if model is Unit and (renamed := _once_known_as(model, code)):
            return renamed
        raise NotListed(f"There is no {noun} {code}.")
    bare = text.strip().upper()
    candidates = list(model.objects.filter(code__endswith=f"-{bare}"))
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise Unreadable(f"There is no {noun} {bare}. Give its state too, like UT-NUC.")
    listed = " or ".join(f"{candidate.code} ({candidate.name})" for candidate in candidates)
    raise Unreadable(f"{bare} could be {listed}. Give the state too.")


def _once_known_as(model: type[Coded], code: str) -> Coded | None:
    return model.objects.filter(pk__in=model.history.filter(code=code).values("id")).first()


def ids_by_any_code(model: type[Coded]) -> dict[str, int]:
    """Every code that a unit or center has or once had, since files go on using the old one."""
    current = dict(model.objects.values_list("code", "id"))
    kept = set(current.values())
    former = model.history.order_by("history_id").values_list("code", "id")
    return {code: pk for code, pk in former if pk in kept} | current


def open_unit_requests() -> QuerySet[UnitRequest]:
    return UnitRequest.objects.filter(status=UnitRequest.Status.OPEN)


def units_in_use() -> QuerySet[Unit]:
    """The active units that the area's centers serve, and those that the NWCG list puts in the GACC's area."""
    served = Unit.centers.through.objects.filter(center__in=area_centers()).values("unit_id")
    gacc = Unit.objects.filter(code__in=Center.objects.filter(kind=Center.Kind.GACC).values("code"))
    listed = Q(geographic_area__in=gacc.exclude(geographic_area="").values("geographic_area"))
    return Unit.objects.filter(Q(pk__in=served) | listed, is_active=True).prefetch_related("centers")
