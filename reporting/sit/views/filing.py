"""What a filer does: review and submit the day, plan a burn, switch the schedule."""

from datetime import date, datetime

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from office.data.reading import only_row
from office.data.shared import shared
from office.data.writing import StaleVersion, require
from office.forms.base import DayForm
from office.models import Center
from office.rules.roles import Action
from office.rules.times import local_day
from office.selectors.area import current_area
from office.views.pages import Request, edits, form_page, posted, tell
from office.web.links import reverse
from reporting.priorities.selectors import worksheet
from reporting.sit.forms.planning import FrequencyForm, PlanChangeForm, PlanForm
from reporting.sit.forms.sheet import SitForm
from reporting.sit.models import PlannedBurn, SitReport, SitSettings
from reporting.sit.rules.schedule import DAY
from reporting.sit.selectors.planned import plans_of
from reporting.sit.selectors.schedule import filing_centers
from reporting.sit.selectors.sheets import Sheet, sheet_of
from reporting.sit.selectors.tables import Figures, proposed_figures
from reporting.sit.services.frequency import switch_frequency
from reporting.sit.services.planning import change_plan, plan_burn
from reporting.sit.services.submitting import NotQuiet, refuse_day, submit_sit
from reporting.sit.views.ownership import set_ownership


def _center(code: str) -> Center:
    if center := next((each for each in filing_centers() if each.code == code), None):
        return center
    raise Http404


def _onward(request: Request, report: SitReport) -> str:
    if report.handed_over_at:
        tell(
            request,
            f"{report} is revised. Nothing that SIT-209 holds has changed, so there is nothing to hand over.",
        )
        return report.get_absolute_url()
    tell(request, f"{report} is {'revised' if report.revision > 1 else 'submitted'}.")
    return reverse("sit-hand-over" if only_row(SitSettings).hand_over else "sit-report", args=[report.pk])


def _as_proposed(now: datetime, center: Center, day: date | None) -> tuple[Sheet, Figures]:
    sheet = sheet_of(center, day, now)
    return sheet, proposed_figures(sheet)


def sheet_page(request: Request, code: str) -> HttpResponse:
    center, now = _center(code), timezone.now()
    if request.method == "POST":
        require(request.user, Action.FILE_SIT, center)
    asked = DayForm(request.GET, zone=center.zone)
    try:
        if not asked.is_valid():
            raise ValidationError(asked.errors["day"].as_data())
        refuse_day(center, asked.cleaned_data["day"], now)
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return redirect("sit-sheet", code)
    sheet, proposed = shared(_as_proposed, center, asked.cleaned_data["day"])
    if "ownership" in request.GET:
        return set_ownership(request, sheet, proposed)
    if sheet.submitted and request.method == "GET" and "revise" not in request.GET:
        return redirect(sheet.submitted)
    form = SitForm(posted(request), sheet=sheet, figures=proposed)
    figures, is_partial = form.as_chosen()
    shown = {"center": center, "day": sheet.day, "figures": figures, "is_partial": is_partial}
    if "preview" in request.GET:
        return render(request, "sit/preview.html", shown)

    def save() -> str:
        seen = form.cleaned_data["fingerprint"]
        try:
            report = submit_sit(
                by=request.user, center=center, day=sheet.day, revises=True, fingerprint=seen, **form.said()
            )
        except StaleVersion as error:
            raise ValidationError(SitForm.CHANGED) from error
        return _onward(request, report)

    schedule, last_day = sheet.schedule, sheet.previous.day if sheet.previous else None
    missed = schedule.missed_before(sheet.day, last_day)
    answered = schedule.answered_by(sheet.day, last_day)
    ranking = worksheet(center, sheet.day, now)
    context = shown | {
        "sheet": sheet,
        "zone": center.zone,
        "due_at": schedule.due_at(answered, center.zone),
        "next_owed": answered if answered > sheet.day else None,
        "is_weekly": schedule.is_weekly(sheet.day),
        "missed": missed,
        "today": local_day(now, center.zone),
        "yesterday": sheet.day - DAY if sheet.day - DAY in missed and not sheet.submitted else None,
        "plans": plans_of(center, sheet.day, now),
        "priorities": ranking.as_kept(),
        "awaited": ranking.not_reported(),
        "may_file": request.user.may(Action.FILE_SIT, center),
        "may_edit": request.user.may(Action.EDIT_INCIDENTS, center),
    }
    button = (
        "Submit the revision" if sheet.submitted else "Submit a quiet day" if sheet.is_quiet else "Submit"
    )
    return form_page(
        request,
        form,
        save=save,
        title=f"SIT, {center}",
        button=button,
        back=reverse("sit-overview"),
        template="sit/sheet.html",
        context=context,
    )


@require_POST
def quiet_day(request: Request, code: str, day: str) -> HttpResponse:
    center = _center(code)
    try:
        report = submit_sit(by=request.user, center=center, day=date.fromisoformat(day), only_if_quiet=True)
    except NotQuiet:
        messages.warning(request, "The day was not quiet after all. Review its figures, and submit.")
    except ValidationError as error:
        if done := center.sit_reports.filter(day=day).first():  # a second click
            return redirect(done)
        messages.error(request, error.messages[0])
    except ValueError as error:
        raise Http404 from error
    else:
        return redirect(_onward(request, report))
    return redirect("sit-sheet", code)


def plan(request: Request, code: str) -> HttpResponse:
    center, back = _center(code), reverse("sit-sheet", args=[code])
    require(request.user, Action.FILE_SIT, center)
    form = PlanForm(posted(request), zone=center.zone)
    form.fields["unit"].widget.first_centers = {center.code}

    def save() -> str:
        tell(request, f"{plan_burn(by=request.user, center=center, **form.cleaned_data)} is planned.")
        return back

    return form_page(request, form, save=save, title=f"Plan a burn: {center}", button="Save", back=back)


@edits
def plan_change(request: Request, pk: int) -> HttpResponse:
    burn = get_object_or_404(PlannedBurn, pk=pk)
    require(request.user, Action.FILE_SIT, burn.center)
    back = reverse("sit-sheet", args=[burn.center.code])
    initial = {name: getattr(burn, name) for name in PlanChangeForm.base_fields} | {"unit": burn.unit.code}
    form = PlanChangeForm(posted(request), initial=initial, zone=burn.center.zone)

    def save() -> str:
        change_plan(
            by=request.user, burn_id=pk, **{name: form.cleaned_data[name] for name in form.changed_data}
        )
        return back

    return form_page(request, form, save=save, title=f"Planned burn: {burn}", button="Save", back=back)


def frequency(request: Request) -> HttpResponse:
    require(request.user, Action.DIRECT_REPORTING)
    form, back = FrequencyForm(posted(request), zone=current_area().zone), reverse("sit-overview")

    def save() -> str:
        tell(request, f"{switch_frequency(by=request.user, **form.cleaned_data)}. The centers are told.")
        return back

    return form_page(request, form, save=save, title="How often the SIT is due", button="Switch", back=back)
