"""The clocks of accidents and border fires."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from django.db.models import Q

from incidents.models import Accident, BorderFire, Incident, IncidentSettings
from incidents.rules.accidents import Kind, open_notices
from office.data.reading import sharing
from office.rules.obligations import Deadline, Obligation
from office.rules.roles import Action
from office.rules.text import listed
from office.rules.times import show_time
from office.selectors.area import current_area, gacc_center
from office.web.links import reverse

_OURS = Q(incident__in_area=True, incident__voided_at=None)


def obligation_about(incident: Incident) -> partial[Obligation]:
    return partial(
        Obligation,
        center=incident.center.code,
        zone=incident.center.zone,
        incident=incident.unique_fire_id or incident.short_id,
        incident_id=incident.pk,
        incident_name=incident.public_name,
        page=incident.get_absolute_url(),
    )


def accident_obligations(at: datetime, only: Incident | None = None) -> Iterator[Obligation]:
    """These run on after the fire is out, merged or stale."""
    untold = (
        Q(nicc_told_at=None) | Q(nicc_told_at__gt=at) | Q(gacc_called_at=None) | ~Q(kind=Kind.SERIOUS_INJURY)
    )
    standing = Accident.objects.filter(_OURS, untold, Q(incident=only) if only else Q(), withdrawn_at=None)
    accidents = list(sharing(standing, "incident__center"))
    gacc = gacc_center() if accidents else None
    for accident in accidents:
        incident = accident.incident
        happened = f"{accident}, {show_time(accident.happened_at, incident.center.zone)}"
        for notice, due_at in open_notices(
            accident.kind, accident.happened_at, accident.notices_given, now=at
        ):
            owed_by = gacc if notice.is_the_gaccs and gacc else incident.center
            yield obligation_about(incident)(
                key=f"accident:{accident.pk}:{notice.field}",
                kind="accident",
                center=owed_by.code,
                zone=owed_by.zone,
                title=f"{notice.duty}: {accident.get_kind_display().lower()}, {incident.public_name}",
                reasons=(happened, notice.how),
                deadline=Deadline(due_at),
                link=reverse("accident-notice", args=[accident.pk, notice.field]),
                button="Record as done",
                action=Action.NOTIFY_FOR_GACC if notice.is_the_gaccs else Action.REPORT_ACCIDENTS,
                is_at_once=not notice.within,
            )


def border_obligations(at: datetime, only: Incident | None = None) -> Iterator[Obligation]:
    burning = Q(incident__out_at=None) | Q(incident__out_at__gt=at)
    standing = BorderFire.objects.filter(
        _OURS,
        burning,
        Q(incident=only) if only else Q(),
        ended_at=None,
        happened_at__lte=at,
        neighbor_center=None,
    )
    if not (borders := list(sharing(standing.filter(incident__merged_into=None), "incident__center"))):
        return
    our_gacc, hours = current_area().gacc_code, IncidentSettings.current().border_hours
    for border in borders:
        rule = border.rule(our_gacc)
        if lacking := rule.lacks(at):
            yield obligation_about(border.incident)(
                key=f"border:{border.pk}",
                kind="border",
                title=f"Border fire agreement, {border.incident.public_name}",
                reasons=(
                    str(border),
                    f"Before the two areas order from each other it needs {listed(lacking)}",
                ),
                deadline=Deadline(rule.due_at(timedelta(hours=hours))),
                link=reverse("incident-border", args=[border.incident_id]),
                button="Record",
                action=Action.GROUP_FIRES,
                is_at_once=border.has_crossed,
            )
