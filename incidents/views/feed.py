from django import forms
from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render

from incidents.models import Feed, FeedRun
from incidents.services.feed import ask_for_run, set_feed
from incidents.tasks import wake_feed
from office.data.writing import require
from office.forms.base import ChangesForm, DeskForm
from office.rules.roles import Action
from office.views.pages import Request, edits, form_page, live, posted, tell
from office.web.links import reverse

RUNS_SHOWN = 15


class FeedForm(ChangesForm):
    is_on = forms.BooleanField(label="Keep this area current from WFIGS", required=False)
    every_minutes = forms.IntegerField(label="Minutes between runs", min_value=5, max_value=1440)


@live
def feed_page(request: Request) -> HttpResponse:
    context = {
        "feed": Feed.current(),
        "runs": FeedRun.objects.all()[:RUNS_SHOWN],
        "address": settings.FEED_URL,
    }
    return render(request, "feed/feed.html", context)


@edits
def feed_settings(request: Request) -> HttpResponse:
    require(request.user, Action.ADMINISTER)
    now = Feed.current()
    is_on = now.is_on or "turn_on" in request.GET
    form = FeedForm(posted(request), initial={"is_on": is_on, "every_minutes": now.every_minutes})

    def save() -> str:
        feed = set_feed(by=request.user, **form.cleaned_data)
        wake_feed()
        tell(request, f"The feed is {'on' if feed.is_on else 'off'}.")
        return reverse("feed")

    intro = "The first run brings in this year's incidents of the area. Nothing set here is overwritten."
    return form_page(
        request,
        form,
        save=save,
        title="The WFIGS feed",
        button="Save",
        back=reverse("feed"),
        context={"intro": intro},
    )


def feed_run(request: Request) -> HttpResponse:
    require(request.user, Action.IMPORT_INCIDENTS)

    def save() -> str:
        ask_for_run(by=request.user)
        wake_feed()
        return reverse("feed")

    form = DeskForm(posted(request))
    return form_page(
        request, form, save=save, title="Read the feed now?", button="Run now", back=reverse("feed")
    )
