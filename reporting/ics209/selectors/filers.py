"""Who may file a 209, and which events or decisions they may record."""

from incidents.models import Incident
from incidents.selectors.incidents import is_on_team
from office.data.writing import require
from office.models import User
from office.rules.roles import Action
from reporting.ics209.rules.facts import ACCIDENT_MARKS, GACC_MARKS, Mark, Standard


def may_file(user: User, incident: Incident) -> bool:
    return user.may(Action.FILE_ICS209, incident.center, own_incident=is_on_team(user, incident))


def require_filer(user: User, incident: Incident) -> None:
    require(user, Action.FILE_ICS209, incident.center, own_incident=is_on_team(user, incident))


def marks_in_use(standard: Standard) -> list[Mark]:
    in_use = {*standard.triggers, *GACC_MARKS} - (set() if standard.weekly_allowed else {Mark.WEEKLY_ALLOWED})
    return [mark for mark in Mark if mark in in_use - ACCIDENT_MARKS]  # those have their own form


def marks_open_to(user: User, incident: Incident, standard: Standard) -> list[Mark]:
    directs, files = user.may(Action.DIRECT_ICS209), may_file(user, incident)
    return [mark for mark in marks_in_use(standard) if (directs if mark in GACC_MARKS else files)]
