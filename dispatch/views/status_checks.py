"""The morning status check."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms.fields import IdsField, ticks, when
from dispatch.models import DispatchSettings, Resource, StatusCheck
from dispatch.rules.statuses import Status
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.resources import all_resources, status_deadlines
from dispatch.services.guards import require_any
from dispatch.services.statuses import confirm_status
from dispatch.views.acting import act
from office.data.narrowing import last_of_each_center
from office.data.reading import sharing
from office.forms.base import DeskForm, drop_fields
from office.models import Center
from office.selectors.area import our_centers
from office.views.pages import Request, live, posted
from office.web.desk import desk_of
from office.web.links import reverse


@live
def status_checks(request: Request) -> HttpResponse:
    """Which centers have confirmed their initial attack resources."""
    owed = status_deadlines(DispatchSettings.current(), desk_of(request).now)
    latest = last_of_each_center(StatusCheck.objects.all(), "happened_at", "id")
    last = {each.center_id: each for each in sharing(StatusCheck.objects.filter(latest), "entered_by")}
    for_attack = Resource.objects.filter(is_active=True, is_initial_attack=True)
    with_attack = set(for_attack.values_list("center", flat=True).distinct())
    rows = [
        (center, owed.get(center), last.get(center.pk), may_order(request.user, center))
        for center in our_centers()
        if center.pk in with_attack or center.pk in last
    ]
    return render(request, "resources/checks.html", {"rows": rows})


def status_check(request: Request, code: str) -> HttpResponse:
    """Only the ticks that this person changed are sent on, so that a colleague's change meanwhile stands."""
    center = get_object_or_404(Center, code=code)
    require_any(request.user, center)
    own = all_resources().filter(center=center, is_active=True, is_initial_attack=True, assignment=None)
    home = [each for each in own if not each.is_resting]
    free = [each.pk for each in home if each.is_free]
    rows = {each.pk: ", ".join(filter(None, (each.name, each.type.name, each.status_note))) for each in home}
    fields = {
        "available": ticks("Available today", rows, free),
        "shown_available": IdsField(initial=free),
        "happened_at": when(),
    }
    form = DeskForm(posted(request), zone=center.zone, more_fields=fields)
    if not (home or form.is_bound):
        drop_fields(form, "available")

    def service() -> object:
        now, was = (set(form.cleaned_data[name]) for name in ("available", "shown_available"))
        changes = {pk: Status.AVAILABLE if pk in now else Status.UNAVAILABLE for pk in now ^ was}
        return confirm_status(
            by=request.user, center=center, changes=changes, happened_at=form.cleaned_data["happened_at"]
        )

    return act(
        request,
        form,
        service,
        title=f"Morning status: {center}",
        button="Confirm",
        back=f"{reverse('resources')}?center={center.code}",
        done=f"The initial attack resources of {center} are confirmed.",
        intro="Those on an assignment or on days off are not listed."
        if home
        else "It has no initial attack resource at home.",
    )
