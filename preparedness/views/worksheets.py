from datetime import date
from functools import partial

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from dispatch.views.acting import act
from office.data.reading import sharing
from office.data.shared import shared_as
from office.data.writing import require
from office.forms.base import DeskForm
from office.rules.roles import Action
from office.rules.times import show_day
from office.selectors.area import gacc_center
from office.views.pages import Request, form_page, live, posted, tell
from office.web.desk import desk_of
from office.web.files import pdf_response
from office.web.links import reverse
from preparedness.forms.counts import SignForm, WhatIfForm
from preparedness.models import Declaration, Worksheet, WorksheetSettings
from preparedness.pdf import worksheet_pdf
from preparedness.rules.grid_counts import grids_awaited
from preparedness.selectors.history import worksheet_history
from preparedness.selectors.levels import level_as_day_ended
from preparedness.selectors.proposals import decision_on
from preparedness.selectors.worksheets import season_so_far, worksheet_on
from preparedness.services.worksheets import open_worksheet, sign_worksheet
from preparedness.views.frame import days_around, history_page, settings_or_404, tabbed, today_of


def worksheet_or_404(request: Request, day: date) -> Worksheet:
    settings = settings_or_404()
    if day > today_of(request):
        raise Http404
    return shared_as((Worksheet, day), partial(worksheet_on, day, settings))


@live
def worksheet_page(request: Request, day: date | None = None) -> HttpResponse:
    if not (settings := WorksheetSettings.current()):
        return redirect("levels")
    desk, today = desk_of(request), today_of(request)
    day = day or today
    worksheet = worksheet_or_404(request, day)
    context = {
        **days_around(day, today),
        "worksheet": worksheet,
        "sheet": worksheet.sheet if worksheet.pk or day == today else None,
        "grids_to_enter": [] if worksheet.signed_at or day != today else grids_awaited(worksheet.sheet),
        "in_force": level_as_day_ended(day, desk.area.zone),
        "is_owed": bool(worksheet.pk or season_so_far(day, settings)),
        "decision": decision_on(worksheet, desk.level, settings, desk.area.zone) if day == today else None,
        "declarations": sharing(Declaration.objects.filter(day=day), "entered_by").reverse(),
    }
    return tabbed(request, "worksheet", "worksheet", context)


def what_if_page(request: Request) -> HttpResponse:
    """Begins from today's counts."""
    today = today_of(request)
    actual = worksheet_or_404(request, today).sheet
    form = WhatIfForm(request.GET or actual.counts, table=actual.table)
    return tabbed(
        request,
        "what_if",
        "worksheet",
        {"form": form, "sheet": form.sheet(today), "actual": actual, "in_force": desk_of(request).level},
    )


def open_sheet(request: Request, day: date) -> HttpResponse:
    require(request.user, Action.KEEP_WORKSHEET)
    return act(
        request,
        DeskForm(posted(request)),
        lambda: open_worksheet(by=request.user, day=day),
        title=f"Open a worksheet for {show_day(day)}?",
        button="Open it",
        back=reverse("worksheet", args=[day]),
        done="Opened. Type its counts from the paper.",
        intro="It takes what that day's grids give. The other counts are typed.",
    )


def sign(request: Request, day: date) -> HttpResponse:
    require(request.user, Action.SIGN_WORKSHEET)
    worksheet = worksheet_or_404(request, day)
    form = SignForm(posted(request), initial={"points": worksheet.points, "notes": worksheet.notes})

    def save() -> str:
        form.data = {
            **request.POST.dict(),
            "points": worksheet.points,
        }  # if refused, the new total is now seen
        signed = sign_worksheet(by=request.user, day=day, **form.cleaned_data)
        tell(request, f"Signed, with {signed.sheet.summary}.")
        return signed.get_absolute_url()

    return form_page(
        request,
        form,
        save=save,
        title=f"Sign the worksheet of {show_day(day)}",
        button="Sign",
        back=worksheet.get_absolute_url(),
        context={
            "intro": f"It has {worksheet.sheet.summary}. Signing freezes the worksheet, and changes no level.",
            "cautions": worksheet.sheet.cautions,
        },
    )


def pdf(request: Request, day: date) -> HttpResponse:
    worksheet = worksheet_or_404(request, day)
    content = worksheet_pdf(worksheet, center=gacc_center().name, zone=desk_of(request).area.zone)
    return pdf_response(content, f"Worksheet {day}")


def history(request: Request, day: date) -> HttpResponse:
    worksheet = get_object_or_404(Worksheet, day=day)
    return history_page(request, worksheet, worksheet_history(worksheet))
