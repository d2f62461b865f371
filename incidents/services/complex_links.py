"""Imported members and the complexes that their source names."""

from collections import defaultdict

from django.db.models import Q
from django.utils import timezone

from incidents.models import Incident
from incidents.rules.names import COMPLEX, WILDFIRE
from incidents.selectors.families import record_kept
from incidents.services.derived import save_derived
from incidents.services.membership import close_membership, open_membership
from office.models import User


def link_members(*, by: User | None, reason: str) -> None:
    """Make each membership that was not decided here agree with the source."""
    claimed = Incident.objects.filter(Q(is_complex_member=True) | Q(complex__isnull=False), voided_at=None)
    if not (fires := list(claimed.exclude(local_fields__has_key="complex").order_by("pk"))):
        return
    complexes = _Complexes()
    for fire in fires:
        named = complexes.named_by(fire) if fire.is_complex_member and fire.category_id == WILDFIRE else None
        if (named and named.pk) != fire.complex_id:
            at = fire.source_modified_at or timezone.now()
            close_membership(fire, by=by, at=at, reason=reason[:500])
            if named:
                open_membership(fire, named, by=by, at=at)
            save_derived(fire, by=by, reason=reason)


class _Complexes:
    def __init__(self) -> None:
        listed = list(Incident.objects.filter(category=COMPLEX).select_related("duplicate_of"))
        self.by_irwin_id = {each.irwin_id: record_kept(each) for each in listed if each.irwin_id}
        self.by_name: dict[str, list[Incident]] = defaultdict(list)
        for each in listed:
            for name in {name.casefold() for name in (each.name, *each.former_names.splitlines())}:
                self.by_name[name] += [] if each.voided_at else [each]

    def named_by(self, fire: Incident) -> Incident | None:
        """By IrwinID. Where either side has none, by a name that only one complex has that year."""
        if known := fire.complex_irwin_id and self.by_irwin_id.get(fire.complex_irwin_id):
            return None if known.voided_at else known
        alike = [
            each
            for each in self.by_name[fire.complex_name.casefold()]
            if not (each.irwin_id and fire.complex_irwin_id)
            and each.unique_fire_id[:4] == fire.unique_fire_id[:4]
            and each.other_gacc == fire.other_gacc
        ]
        nearest = [each for each in alike if each.center_id == fire.center_id] or alike
        return nearest[0] if len(nearest) == 1 else None
