from datetime import date
from functools import partial
from http import HTTPStatus

from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django_htmx.http import HttpResponseClientRedirect

from office.data.shared import shared_as
from office.data.writing import StaleVersion, require
from office.forms.base import DayForm
from office.rules.roles import Action
from office.rules.times import local_day
from office.selectors.area import gacc_center, watched_centers
from office.views.pages import Request, tell
from office.web.links import reverse
from reporting.priorities.rules import CRITERIA
from reporting.priorities.selectors import Worksheet, worksheet
from reporting.priorities.services import keep_ranking
from reporting.sit.selectors.schedule import filing_centers


def _as_sent(sheet: Worksheet, sent: QueryDict) -> Worksheet:
    """A fire whose series has closed since the page was drawn drops out."""
    known, scale = (
        {str(c.incident.pk): c.incident.pk for c in sheet.candidates},
        {str(n): n for n in sheet.scale},
    )
    order = [known[text] for text in dict.fromkeys(sent.getlist("fire")) if text in known]
    scores = {
        pk: {name: scale[text] for name in CRITERIA if (text := sent.get(f"{name}-{pk}", "")) in scale}
        for pk in order
    }
    return sheet.arranged(order, scores)


@never_cache
def priorities(request: Request) -> HttpResponse:
    centers = sorted(filing_centers(), key=lambda center: center.kind)
    own = [center for center in watched_centers(request.user) if center in centers]
    center = next(
        (c for c in centers if c.code == request.GET.get("center")), own[0] if own else gacc_center()
    )
    now, asked = timezone.now(), DayForm(request.GET, zone=center.zone)
    today = local_day(now, center.zone)
    day: date = min((asked.is_valid() and asked.cleaned_data["day"]) or today, today)
    context = {
        "center": center,
        "centers": centers,
        "day": day,
        "asked": asked,
        "criteria": CRITERIA,
        "earlier": center.rankings.filter(day__lt=day).first(),
        "later": center.rankings.filter(day__gt=day, day__lt=today).last(),
    }
    if day < today:
        return render(
            request, "priorities/kept.html", context | {"ranking": center.rankings.filter(day=day).first()}
        )

    sheet, status = shared_as((Worksheet, center, day), partial(worksheet, center, day)), HTTPStatus.OK
    version = str(sheet.version)
    if request.method == "POST":
        require(request.user, Action.RANK_FIRES, center)
        as_kept, sheet = sheet, _as_sent(sheet, request.POST)
        if "propose" in request.POST:
            sheet, version = sheet.proposed(), request.POST.get("version", "")
            context["is_proposed"] = True
        elif _is_kept(request, sheet, as_kept):
            tell(request, f"Today's priorities for {center} are kept.")
            onward = f"{reverse('priorities')}?center={center.code}"
            return HttpResponseClientRedirect(onward) if request.htmx else redirect(onward)
        else:
            context["theirs"], status = as_kept.kept, HTTPStatus.UNPROCESSABLE_ENTITY
    context |= {
        "sheet": sheet,
        "version": version,
        "is_unsaved": request.method == "POST",
        "may_rank": request.user.may(Action.RANK_FIRES, center),
    }
    return render(
        request, "priorities/sheet.html" if request.htmx else "priorities/today.html", context, status=status
    )


def _is_kept(request: Request, sheet: Worksheet, as_kept: Worksheet) -> bool:
    """False if someone else has kept another order since this page was drawn."""
    if not sheet.candidates:
        return False
    if request.POST.get("version") != str(sheet.version):
        return bool(sheet.kept) and sheet.as_kept() == as_kept.as_kept()  # the same click, twice
    try:
        keep_ranking(
            by=request.user,
            center=sheet.center,
            version=sheet.version,
            order=[each.incident.pk for each in sheet.candidates],
            scores={each.incident.pk: each.scores for each in sheet.candidates},
        )
    except StaleVersion:
        return False
    return True
