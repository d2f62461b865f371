"""Accidents, border fires and perimeters."""

import json
from datetime import datetime
from functools import partial

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from incidents.forms.events import (
    AccidentFactsForm,
    AccidentForm,
    BorderForm,
    NoticeCorrectionForm,
    NoticeForm,
)
from incidents.forms.families import PerimeterForm
from incidents.models import Accident, BorderFire, Incident
from incidents.rules.accidents import NOTICES
from incidents.selectors.families import perimeters_as_geojson
from incidents.selectors.incidents import all_incidents
from incidents.services import accidents, borders
from incidents.services.perimeters import add_perimeter
from incidents.views.acting import act, permitted
from office.data.writing import require
from office.forms.base import DeskForm
from office.models import User
from office.rules.roles import Action
from office.rules.times import show_time
from office.selectors.area import gacc_center
from office.views.pages import Request, edits, posted


def accident_add(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk, Action.REPORT_ACCIDENTS)
    return act(
        request,
        incident,
        AccidentForm(posted(request), zone=incident.center.zone),
        partial(accidents.record_accident, incident_id=pk),
        title="Entrapment, fatality or serious injury",
        button="Record",
        done="It is recorded. Keep victims' names out of the log.",
        intro="Call the GACC first. A near miss is an entrapment too, with or without a shelter. "
        "An ambulance transport or a hospital admission is a serious injury. No name is stored.",
    )


@edits
def accident_correct(request: Request, pk: int) -> HttpResponse:
    accident = get_object_or_404(Accident, pk=pk)
    incident = permitted(request, accident.incident_id, Action.REPORT_ACCIDENTS)
    form = AccidentFactsForm(posted(request), initial=vars(accident), zone=incident.center.zone)

    def correct(*, by: User, **typed: object) -> None:
        changes = {name: typed[name] for name in form.changed_data if typed[name] is not None}
        accidents.update_accident(by=by, accident_id=pk, **changes)

    title = accident.get_kind_display()
    return act(request, incident, form, correct, title=title, button="Save", done="It is corrected.")


@edits
def accident_notice(request: Request, pk: int, field: str) -> HttpResponse:
    accident = get_object_or_404(Accident, pk=pk)
    if not (notice := next((each for each in NOTICES if each.field == field), None)):
        raise Http404
    if notice.is_the_gaccs:
        require(request.user, Action.NOTIFY_FOR_GACC, gacc_center())
    else:
        permitted(request, accident.incident_id, Action.REPORT_ACCIDENTS)
    given_at = getattr(accident, field)
    # The form says whether it showed a time, since a colleague may have recorded one meanwhile.
    is_correction = "correcting" in request.GET and given_at is not None
    its_form = NoticeCorrectionForm if is_correction else NoticeForm
    form = its_form(posted(request), initial={"at": given_at}, zone=accident.incident.center.zone)
    form.shown_at = {field: "at"}

    def record(*, by: User, at: datetime | None) -> None:
        if at and given_at and not is_correction:
            when = show_time(given_at, accident.incident.center.zone)
            raise ValidationError(
                f"Someone has recorded this, at {when}. Click that time on the incident to correct it."
            )
        at = at if is_correction else at or given_at or timezone.now()
        accidents.update_accident(by=by, accident_id=pk, **{field: at})

    intro = f"{accident}. {'Clear the time if it was not done.' if is_correction else f'{notice.how}.'}"
    return act(
        request,
        accident.incident,
        form,
        record,
        title=notice.done,
        button="Record",
        done="Recorded.",
        intro=intro,
    )


def accident_withdraw(request: Request, pk: int) -> HttpResponse:
    accident = get_object_or_404(Accident, pk=pk)
    return act(
        request,
        permitted(request, accident.incident_id, Action.REPORT_ACCIDENTS),
        DeskForm(posted(request)),
        partial(accidents.withdraw_accident, accident_id=pk),
        title="Take it back",
        button="Take back",
        done="It is taken back.",
        intro=f"For one recorded in error. “{accident}” stops its clocks and leaves the counts. It stays in the log.",
    )


@edits
def border(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk, Action.GROUP_FIRES)
    # A form answers for the record that it showed, or for none, whatever a colleague has done since.
    shown = request.POST.get("record", "")
    wanted = (
        Q(pk=int(shown) if shown.isdecimal() and len(shown) < 19 else 0) if request.POST else Q(ended_at=None)
    )
    standing = incident.borders.filter(wanted).first()
    form = BorderForm(posted(request), incident=incident, border=standing)

    def record(*, by: User, happened_at: datetime | None = None, **typed: object) -> None:
        if standing:
            borders.update_border_fire(by=by, border_id=standing.pk, **form.facts())
        else:
            borders.declare_border_fire(by=by, incident_id=pk, happened_at=happened_at, **form.facts())

    return act(
        request, incident, form, record, title="Border fire", button="Save", done="The border fire is recorded.",
        template="incidents/border_form.html",
    )  # fmt: skip


def border_end(request: Request, pk: int) -> HttpResponse:
    standing = get_object_or_404(BorderFire, pk=pk)
    return act(
        request,
        permitted(request, standing.incident_id, Action.GROUP_FIRES),
        DeskForm(posted(request)),
        partial(borders.end_border_fire, border_id=pk),
        title="No longer a border fire",
        button="End it",
        done="It is no longer a border fire.",
        intro="Ordering goes back to the usual channels. The agreement stays in the log.",
    )


def perimeter_add(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    if not request.user.may(Action.MERGE_FIRES, incident.center):
        permitted(request, pk)
    return act(
        request,
        incident,
        PerimeterForm(posted(request), request.FILES or None),
        partial(add_perimeter, incident_id=pk),
        title="Final perimeter" if incident.merged_at else "Perimeter",
        button="Add",
        done="The perimeter is on the map.",
        intro="It replaces the one shown, and does not change the reported size.",
    )


def perimeters(request: Request, pk: int) -> HttpResponse:
    shapes = perimeters_as_geojson(get_object_or_404(Incident, pk=pk))
    return HttpResponse(json.dumps(shapes, separators=(",", ":")), content_type="application/geo+json")
