"""How orders follow what happens to their incident or their center."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver
from django.utils import timezone

from dispatch.selectors.requests import assigned_to, left_on
from dispatch.services import following
from dispatch.services.counting import follow_its_incident
from dispatch.services.journal import journal
from incidents import signals
from incidents.models import Incident, Merge
from incidents.selectors.families import last_parent
from office.models import User
from office.signals import center_recoded


@receiver(signals.fire_merged)
def carry_resources(*, merge: Merge, child: Incident, parent: Incident, by: User | None, **_: Any) -> None:
    with journal(by) as done:
        following.carry_to_parent(done, child, last_parent(parent), merge.happened_at)


@receiver(signals.duplicate_resolved)
def move_requests(*, duplicate: Incident, kept: Incident, by: User | None, **_: Any) -> None:
    with journal(by) as done:
        following.move_to_kept(done, duplicate, kept)
        if kept.merged_into_id:
            following.carry_to_parent(done, kept, last_parent(kept), timezone.now())


@receiver(signals.duplicate_undone)
def move_requests_back(*, duplicate: Incident, kept: Incident, by: User | None, **_: Any) -> None:
    with journal(by) as done:
        following.move_back(done, duplicate, kept)


@receiver(signals.incident_voided)
def refuse_to_lose_orders(*, incident: Incident, **_: Any) -> None:
    """A void record is off every board, and its resources would be too."""
    if left := left_on([incident]):
        raise ValidationError(f"{incident.name} still has {left}. Release, reassign or cancel those first.")


@receiver(signals.incident_changed)
def follow_to_its_center(*, incident: Incident, changes: Collection[str], by: User | None, **_: Any) -> None:
    if "center" in changes and incident.in_area:
        with journal(by) as done:
            following.pass_to_new_center(done, incident)


@receiver(signals.incident_changed)
def count_anew(*, incident: Incident, changes: Collection[str], **_: Any) -> list[str]:
    """These decide whose clock the days are on, and whether initial attack is on the home unit."""
    if not {"center", "protecting_unit"} & {*changes}:
        return []
    return [said for each in assigned_to([incident.pk]) if (said := follow_its_incident(each))]


@receiver(signals.incident_changed)
def tell_senders(*, incident: Incident, changes: Collection[str], by: User | None, **_: Any) -> None:
    if "commander" in changes and incident.commander:
        # Those who are not there yet hear it from the center that sent them.
        incoming = assigned_to([incident.pk]).filter(arrived_at=None)
        with journal(by) as done:
            for each in incoming:
                news = f"Tell {each.resource}: {incident.commander} now commands {incident.public_name}"
                done.tell(each.sending_center, news, each.get_absolute_url())


@receiver(center_recoded)
def follow_a_unit_id(*, former: str, code: str, by: User | None, **_: Any) -> None:
    following.follow_unit_id(former, code, by=by)
