import contextlib
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from incidents.forms.facts import NewIncidentForm
from incidents.models import Category, Incident
from incidents.rules.locations import Point, is_inside, parse_point
from incidents.rules.names import WILDFIRE, mend
from incidents.selectors.counties import state_and_county
from incidents.selectors.names import check_name
from incidents.selectors.nearby import latest_starts, nearest_fire
from incidents.selectors.review import likely_duplicates
from incidents.services.entry import carried_over, create_incident, likely_center
from incidents.views.acting import chosen_incidents
from office.data.writing import require
from office.models import Center, Unit
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.rules.times import CLOCK_SLACK, local_day, parse_time
from office.selectors.units import NotListed, find_by_code
from office.views.pages import Request, form_page, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse


def _center_typed(request: Request) -> Center | None:
    typed = request.POST or request.GET
    return likely_center(
        by=request.user, center=typed.get("center", ""), protecting_unit=typed.get("protecting_unit", "")
    )


def new_incident(request: Request) -> HttpResponse:
    """`?after=` names the last start of a run, from which this one begins."""
    require(request.user, Action.EDIT_INCIDENTS)
    center, now = _center_typed(request), timezone.now()
    last = next(iter(chosen_incidents(request, "after")), None)
    # In the address and not the form, so that a save repeated with the other button is still one save.
    goes_on = request.GET.get("then", "next" if last else "open") == "next"
    form = NewIncidentForm(
        posted(request),
        user=request.user,
        carried=carried_over(last, by=request.user) if last else {},
        zone=center.zone if center else desk_of(request).zone,
    )

    shown: dict[str, Any] = {"last": last, "goes_on": goes_on, "leave": "Done" if last else ""}
    if last and not request.htmx:
        shown["latest"] = latest_starts(last.center, now=now)
    if form.is_bound:
        form.is_valid()
        typed = form.cleaned_data
        if typed.get("position") and typed.get("category") and typed["category"].code == WILDFIRE:
            shown["likely"] = likely_duplicates(typed["position"], typed.get("discovered_at") or now)
            shown["second_report"] = _second_report(typed.get("name", ""), typed["position"])

    def save() -> str:
        likely = [each.incident.pk for each in shown.get("likely", ())]
        # A typist may never look up at the hint, so only a tick or a refusal shows that a fire was seen.
        ticked = request.POST.getlist("listed") if form.cleaned_data["is_different"] else []
        if not set(map(str, likely)) <= {*request.POST.getlist("seen"), *ticked}:
            raise ValidationError(
                {"is_different": "Not saved yet. If yours is a different fire, tick that and save again."}
            )
        saved = create_incident(
            by=request.user,
            local_number=form.cleaned_data["local_number"],
            add_unit=True,
            different_from=likely if form.cleaned_data["is_different"] else (),
            unsure_of=likely,
            **form.facts(list(form.fields)),
        )
        tell(request, f"{saved.incident.name} is {saved.incident.short_id}.", saved.warnings)
        if goes_on:
            return f"{reverse('incident-new')}?after={saved.incident.pk}"
        return saved.incident.get_absolute_url()

    return form_page(
        request, form, save=save, title="New incident", back=reverse("board"),
        button="Save and next" if goes_on else "Save incident", template="incidents/new.html", context=shown,
    )  # fmt: skip


def _second_report(name: str, point: Point) -> str:
    """The log entry for a start that turns out to be entered already."""
    return f"Reported again{f' as {name}' if name else ''}, at {point}."


def hints(request: Request) -> HttpResponse:
    """How the form's name, unit, position and time read so far. It saves nothing."""
    typed, now, desk = request.GET, timezone.now(), desk_of(request)
    center = _center_typed(request)
    zone = center.zone if center else desk.zone
    shown: dict[str, Any] = {"zone": zone, "center": center if typed.get("protecting_unit") else None}
    unit = None
    try:
        unit = find_by_code(Unit, typed["protecting_unit"]) if typed.get("protecting_unit") else None
    except Unreadable as error:
        shown["unit_is_new"], shown["unit_error"] = isinstance(error, NotListed), str(error)
    shown["serving"] = list(unit.centers.all()) if unit else []
    shown["unit"] = unit
    if typed.get("discovered_at", "").strip():
        try:
            shown["time"] = parse_time(typed["discovered_at"], zone=zone, now=now)
            shown["time_is_ahead"] = shown["time"] > now + CLOCK_SLACK
        except Unreadable as error:
            shown["time_error"] = str(error)
    if typed.get("position", "").strip():
        try:
            point = shown["point"] = parse_point(typed["position"])
            shown["state"], shown["county"] = state_and_county(point)
            shown["point_is_outside"] = not typed.get("other_gacc") and not is_inside(
                point, desk.area.outline
            )
        except Unreadable as error:
            shown["position_error"] = str(error)
    incident = None
    with contextlib.suppress(ValueError):
        incident = Incident.objects.filter(pk=int(typed.get("incident", ""))).first()
    category = Category.objects.filter(pk=typed.get("category") or WILDFIRE).first()
    name = mend(typed.get("name", ""))
    if name and category and not (incident and (incident.name, incident.category) == (name, category)):
        year = local_day(shown.get("time", now), zone).year
        shown["name"] = check_name(name, category=category, unit=unit, year=year, now=now, incident=incident)
    if "point" in shown and category and category.code == WILDFIRE and not incident:
        shown["likely"] = likely_duplicates(shown["point"], shown.get("time", now))
        shown["second_report"] = _second_report(name, shown["point"])
        shown["nearest"] = nearest_fire(shown["point"], now=now)
    shown["is_new"] = not incident
    return render(request, "incidents/hints.html", shown)
