"""This app's parts of the incident page: its facts, sizes, family, map, accidents, border, codes and open questions."""

from datetime import datetime
from typing import Any

from django.db.models import Q

from incidents.models import Incident
from incidents.models.choices import TEAMS
from incidents.rules.accidents import notices_for
from incidents.selectors import families
from incidents.selectors.incidents import all_incidents, current_shares, is_on_team, may_edit
from incidents.selectors.markers import marker, perimeters_address
from incidents.selectors.review import all_pairs, is_open_pair
from incidents.selectors.sources import sourced_values
from office.data.reading import sharing
from office.models import Area, User
from office.rules.roles import Action
from office.selectors.area import gacc_center

# What the page's head and other panels say, and its facts need not repeat.
_SHOWN_ABOVE = {
    "name", "category", "center", "protecting_unit", "unprotected_reason", "discovered_at", "contained_at",
    "controlled_at", "out_at", "acres", "percent_contained", "latitude", "longitude", "place", "commander",
    "organization", "fire_code", "charge_method", "charge_reason", "complex",
}  # fmt: skip


def panels(incident: Incident, *, user: User, area: Area, at: datetime) -> dict[str, Any]:
    values = sourced_values(incident)
    own = is_on_team(user, incident)
    is_live = not incident.voided_at
    may = {
        action.name.lower(): is_live and user.may(action, incident.center, own_incident=own)
        for action in Action
    }
    about_it = all_pairs().filter(Q(first=incident) | Q(second=incident))
    pairs = list(about_it.filter(is_open_pair() | Q(kept=incident))) if about_it.exists() else []
    border = sharing(incident.borders.filter(ended_at=None), "neighbor_center").first()
    agreement = border and border.rule(area.gacc_code)
    return {
        "may": may,
        "may_edit": may_edit(user, incident),
        "may_restore": incident.voided_at and user.may(Action.EDIT_INCIDENTS, incident.center),
        "values": values,
        "further_values": [
            each for each in values if each.field not in _SHOWN_ABOVE or each.imported_value is not None
        ],
        **_sizes(incident),
        "open_pairs": [(pair, pair.other_than(incident.pk)) for pair in pairs if not pair.kept_id],
        "duplicates": [(pair, pair.other_than(incident.pk)) for pair in pairs if pair.kept_id],
        "charge_codes": sharing(incident.charge_codes.filter(withdrawn_at=None), "activity"),
        "border": border,
        "agreement": agreement,
        "agreement_lacks": agreement and agreement.lacks(at),
        "gaccs_to_order_from": agreement and agreement.gaccs_to_order_from(at),
        "accidents": _accidents(incident, user, may_report=may["report_accidents"]),
        **_family(incident, at),
    }


def _sizes(incident: Incident) -> dict[str, Any]:
    readings, shares = list(sharing(incident.readings, "entered_by")), current_shares(incident)
    by_minute = {each.happened_at.timestamp() // 60 * 60: float(each.acres) for each in readings}
    return {
        "readings": readings[::-1],
        "chart": {"zone": incident.center.zone.key, "lines": {"acres": list(by_minute.items())}},
        "shares": shares,
        "origin_acres": (incident.acres or 0) - sum(share.acres for share in shares),
    }


def _accidents(incident: Incident, user: User, *, may_report: bool) -> list[dict[str, Any]]:
    standing = list(incident.accidents.filter(withdrawn_at=None))
    for_gacc = bool(standing) and not incident.voided_at and user.may(Action.NOTIFY_FOR_GACC, gacc_center())
    return [
        {
            "accident": accident,
            "notices": [
                (notice, getattr(accident, notice.field), for_gacc if notice.is_the_gaccs else may_report)
                for notice in notices_for(accident.kind)
            ],
        }
        for accident in standing
    ]


def _family(incident: Incident, at: datetime) -> dict[str, Any]:
    reported = families.fires_reported_by(incident)
    has_family = len(reported) > 1
    members = families.members_by_complex([incident.pk])[incident.pk] if incident.is_complex else []
    fires = list(all_incidents().filter(pk__in=reported)) if has_family else [incident]
    markers = [marker(fire, fire.status_at(at)) for fire in fires if fire.point]
    if centroid := families.centroid_of(members):
        markers.append(marker(incident, "", at=centroid))
    perimeters = {each.incident_id: each for each in families.latest_perimeters(reported).defer("polygons")}
    merges = families.standing_merges().filter(child__in=reported) if has_family or incident.merged_at else []
    stamp = "-".join(str(each.pk) for each in perimeters.values())
    in_command = families.in_command(incident, members)
    team_files = in_command.organization in TEAMS and not incident.complex_id and not incident.out_at
    return {
        "members": members,
        "has_losses": incident.fatalities
        or incident.injuries
        or any(each.fire.structures_destroyed for each in members),
        "centroid": centroid,
        "in_command": in_command,
        "lacks_team_account": team_files and not incident.team_accounts.exists(),
        "memberships": sharing(incident.memberships, "fire", "joined_by", "left_by")
        if incident.is_complex
        else [],
        "own_merge": next((merge for merge in merges if merge.child_id == incident.pk), None),
        "last_parent": families.last_parent(incident),
        "merges": [
            (merge, perimeters.get(merge.child_id)) for merge in merges if merge.child_id != incident.pk
        ],
        "perimeter": perimeters.get(incident.pk),
        "markers": markers,
        "shapes": [perimeters_address(incident, stamp)] if perimeters else [],
    }
