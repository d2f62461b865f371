"""The status board, a resource's page, and its forms."""

from datetime import timedelta
from typing import Any

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.filters import ResourceFilter
from dispatch.forms import resources as forms
from dispatch.forms.fields import centers_of
from dispatch.models import Catalog, DispatchSettings, Resource, ResourceType
from dispatch.models.resources import free_at
from dispatch.rules.statuses import ASSIGNED, Status
from dispatch.rules.work_rest import HOME_DAYS_OFF
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.loans import loans_of, running_loans
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import last_legs
from dispatch.selectors.resources import all_resources, manifest_of, resource_history, status_deadlines
from dispatch.selectors.shifts import home_stretches
from dispatch.selectors.tours import latest_assignments, people_of
from dispatch.services import resources as services
from dispatch.services.guards import require_any
from dispatch.services.statuses import set_availability
from dispatch.views.acting import act
from office.data.reading import remember, sharing, short_list
from office.data.writing import require
from office.forms.base import DeskForm
from office.models import Center
from office.rules.roles import Action
from office.rules.times import local_day
from office.selectors.area import gacc_center, our_centers
from office.views.pages import Request, edits, live, page_of, posted
from office.web.desk import desk_of
from office.web.links import reverse
from office.web.paging import totals_of


@live
def status_board(request: Request) -> HttpResponse:
    user, filters = request.user, ResourceFilter(request.GET, all_resources())
    found = filters.qs if filters.is_valid() else Resource.objects.none()
    page, now = page_of(request, found), desk_of(request).now
    for each in page:
        if each.assignment:
            each.assignment.resource = each  # or each row would read it again
    legs = last_legs([each.assignment for each in page if each.assignment])
    hosts = (each.assignment.request.incident for each in page if each.assignment)
    lent_to = {each.loan.resource_id: each.borrower for each in loans_of(hosts)}
    centers = our_centers()
    center = next((each for each in centers if each.code == filters.form.cleaned_data.get("center")), None)
    context = {
        "filters": filters,
        "page": page,
        "lines": [
            {
                "resource": each,
                "leg": legs.get(each.assignment_id or 0),
                "lent_to": lent_to.get(each.pk),
                "may_status": may_order(user, *keepers_of(each)),
                "may_move": may_order(user, each.center, *_hosts(each)),
                "may_release": each.assignment and may_order(user, *_hosts(each)),
            }
            for each in page
        ],
        "counts": totals_of(
            found,
            available=Count("pk", filter=free_at(now)),
            assigned=Count("pk", filter=Q(status__in=ASSIGNED)),
        ),
        "centers": centers,
        "center": center,
    }
    if center:
        context |= {
            "to_confirm": status_deadlines(DispatchSettings.current(), now, center).get(center),
            "last_check": sharing(center.status_checks, "entered_by").last(),
            "may_confirm": may_order(user, center),
        }
    return render(request, "resources/board.html", context)


def _hosts(resource: Resource) -> list[Center]:
    """The center of its fire. Another area's word comes to whoever sent it."""
    incident = resource.assignment.request.incident if resource.assignment else None
    return [incident.center if incident.in_area else resource.center] if incident else []


@live
def resource_page(request: Request, pk: int) -> HttpResponse:
    resource, user = get_object_or_404(all_resources(), pk=pk), request.user
    remember([resource])
    roster, out, now = list(resource.roster.filter(left_at=None)), resource.assignment, desk_of(request).now
    hosts = [resource.assignment.request.ordering_center] if resource.assignment else []
    context = {
        "resource": resource,
        "zone": resource.center.zone,
        "lent": running_loans(now, resource) if out else [],
        "roster": roster,
        "own_counts": [each for each in people_of(out.tour, now) if each.is_own] if out and roster else [],
        "rests_after": latest_assignments().filter(resource=resource, tour__rests_until__gt=now).last(),
        "manifest": (manifest := manifest_of(resource, roster)),
        "gaps": manifest.gaps(resource.head_count),
        "page": page_of(
            request,
            sharing(resource.status_changes, "entered_by", "assignment__request__incident").order_by("-pk"),
        ),
        "may_keep": may_order(user, *keepers_of(resource)),
        "may_roster": may_order(user, *keepers_of(resource), *hosts),
        "is_gacc": may_order(user, gacc_center()),
    }
    return render(request, "resources/resource.html", context)


def history(request: Request, pk: int) -> HttpResponse:
    resource = get_object_or_404(all_resources(), pk=pk)
    context = {"resource": resource, "page": page_of(request, resource_history(resource))}
    return render(request, "resources/history.html", context)


def catalog(request: Request) -> HttpResponse:
    listed = dict(Resource.objects.filter(is_active=True).values_list("type").annotate(Count("pk")))
    types = [(each, listed.get(each.pk)) for each in short_list(ResourceType) if each.is_active]
    catalogs = [(each, its) for each in Catalog if (its := [row for row in types if row[0].catalog == each])]
    return render(request, "resources/catalog.html", {"catalogs": catalogs})


def add(request: Request) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    form, made = forms.ResourceForm(posted(request), initial={"home_center": request.GET.get("center")}), []
    form.fields["home_center"].queryset = centers_of(request.user)  # type: ignore[attr-defined]
    form.fields["name"].widget.attrs["autofocus"] = True
    form.fields["home_unit"].widget.first_centers = {center.code for center in request.user.home_centers}
    return act(
        request,
        form,
        lambda: made.append(services.add_resource(by=request.user, **form.facts(form.fields))),
        title="New resource",
        button="Add",
        back=reverse("resources"),
        done="It is on the list.",
        onward=lambda: made[0].get_absolute_url(),
        in_columns=True,
    )


def _kept(request: Request, pk: int) -> Resource:
    resource = get_object_or_404(all_resources(), pk=pk)
    require_any(request.user, *keepers_of(resource))
    return resource


def act_on(
    request: Request, resource: Resource, form: DeskForm, service: Any, title: str, **more: Any
) -> HttpResponse:
    more = {"button": "Save", "done": f"{resource} is saved.", **more}
    return act(request, form, service, title=f"{title}: {resource}", back=resource.get_absolute_url(), **more)


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.EditResourceForm(posted(request), initial=forms.EditResourceForm.values_of(resource))
    form.fields["type"].widget.types |= ResourceType.objects.filter(pk=resource.type_id)
    return act_on(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.facts(form.changed_data)),
        "Edit",
        in_columns=True,
    )


def availability(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    initial: dict[str, Any] = {"status": Status.UNAVAILABLE if resource.is_free else Status.AVAILABLE}
    if resource.is_resting:
        initial = {
            "status": Status.UNAVAILABLE,
            "note": resource.status_note,
            "available_on": resource.available_on,
        }
    elif "days_off" in request.GET:
        now = desk_of(request).now
        today = local_day(now, resource.center.zone)
        has_worked_today = any(today in each.worked for each in home_stretches(now, resource))
        back_on = today + timedelta(days=HOME_DAYS_OFF + has_worked_today)
        initial = {"status": Status.UNAVAILABLE, "note": "Days off", "available_on": back_on}
    form = forms.AvailabilityForm(posted(request), zone=resource.center.zone, initial=initial)
    return act_on(
        request,
        resource,
        form,
        lambda: set_availability(by=request.user, resource_id=pk, **form.cleaned_data),
        "Status",
        done=f"{resource} is {request.POST.get('status')}.",
    )


@edits
def move(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.MoveForm(posted(request), initial={"center": resource.center})
    return act_on(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.cleaned_data),
        "Move",
        intro=f"Its home stays {resource.home}. To count its days, order it to a preposition incident instead.",
    )


def reserve(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.ReserveForm(posted(request), initial={"in_ready_reserve": not resource.in_ready_reserve})
    return act_on(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.cleaned_data),
        "Ready reserve",
        intro="A resource in ready reserve does not count toward drawdown, and only the GACC sends it.",
    )
