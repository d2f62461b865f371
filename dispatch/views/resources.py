"""The status board, a resource's page, and its forms."""

from typing import Any

from django.db.models import Count, Max, Q
from django.forms import CheckboxSelectMultiple
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from dispatch.filters import ResourceFilter
from dispatch.forms import resources as forms
from dispatch.forms.fields import IdsField, centers_of, when
from dispatch.forms.requests import WhenForm
from dispatch.models import DispatchSettings, Resource, ResourceType, RosterMember, StatusCheck
from dispatch.rules.statuses import ASSIGNED, FREE, Status
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import last_legs
from dispatch.selectors.resources import all_resources, manifest_of, resource_history, status_deadlines
from dispatch.services import resources as services
from dispatch.services.guards import require_any
from dispatch.services.statuses import confirm_status, set_availability
from dispatch.views.acting import act, changed, drop_fields
from office.desk import desk_of
from office.forms import DeskForm
from office.models import Center
from office.rules.roles import Action
from office.selectors import area_centers, gacc_center
from office.views.pages import Request, live, page_of, posted
from office.writing import require


@live
def status_board(request: Request) -> HttpResponse:
    user, filters = request.user, ResourceFilter(request.GET, all_resources())
    found = filters.qs if filters.is_valid() else Resource.objects.none()
    page, now = page_of(request, found), desk_of(request).now
    legs = last_legs([each.assignment for each in page if each.assignment])
    centers = list(area_centers())
    center = next((each for each in centers if each.code == filters.form.cleaned_data.get("center")), None)
    context = {
        "filters": filters,
        "page": page,
        "lines": [
            {
                "resource": each,
                "leg": legs.get(each.assignment_id or 0),
                "may_status": may_order(user, *keepers_of(each)),
                "may_move": may_order(
                    user, each.center, *([each.assignment.request.incident.center] if each.assignment else ())
                ),
            }
            for each in page
        ],
        "counts": found.order_by().aggregate(
            available=Count("pk", filter=Q(status__in=FREE)),
            assigned=Count("pk", filter=Q(status__in=ASSIGNED)),
        ),
        "centers": centers,
        "center": center,
    }
    if center:
        context |= {
            "to_confirm": status_deadlines(DispatchSettings.current(), now, center).get(center),
            "last_check": center.status_checks.select_related("entered_by").last(),
            "may_confirm": may_order(user, center),
        }
    return render(request, "resources/board.html", context)


@live
def resource_page(request: Request, pk: int) -> HttpResponse:
    resource, user = get_object_or_404(all_resources(), pk=pk), request.user
    roster = list(resource.roster.filter(left_at=None))
    hosts = [resource.assignment.request.ordering_center] if resource.assignment else []
    context = {
        "resource": resource,
        "zone": resource.center.zone,
        "roster": roster,
        "manifest": manifest_of(resource, roster),
        "gaps": manifest_of(resource, roster).gaps(resource.head_count),
        "page": page_of(
            request,
            resource.status_changes.select_related("entered_by", "assignment__request__incident").order_by(
                "-pk"
            ),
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
    listed = Count("resources", filter=Q(resources__is_active=True))
    types = (
        ResourceType.objects.filter(is_active=True).annotate(listed=listed).order_by("catalog", "position")
    )
    return render(request, "resources/catalog.html", {"types": types})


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


def _act(
    request: Request, resource: Resource, form: DeskForm, service: Any, title: str, **more: Any
) -> HttpResponse:
    more = {"button": "Save", "done": f"{resource} is saved.", **more}
    return act(request, form, service, title=f"{title}: {resource}", back=resource.get_absolute_url(), **more)


def edit(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.EditResourceForm(posted(request), initial=forms.EditResourceForm.values_of(resource))
    form.fields["type"].widget.types |= ResourceType.objects.filter(pk=resource.type_id)
    return _act(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.facts(form.changed_data)),
        "Edit",
        in_columns=True,
    )


def availability(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    initial = {"status": Status.UNAVAILABLE if resource.is_free else Status.AVAILABLE}
    form = forms.AvailabilityForm(posted(request), zone=resource.center.zone, initial=initial)
    return _act(
        request,
        resource,
        form,
        lambda: set_availability(by=request.user, resource_id=pk, **form.cleaned_data),
        "Status",
        done=f"{resource} is {request.POST.get('status')}.",
    )


def move(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.MoveForm(posted(request), initial={"center": resource.center})
    return _act(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.cleaned_data),
        "Move",
        intro=f"For project work or prepositioning. Its home stays {resource.home}.",
    )


def reserve(request: Request, pk: int) -> HttpResponse:
    resource = _kept(request, pk)
    form = forms.ReserveForm(posted(request), initial={"in_ready_reserve": not resource.in_ready_reserve})
    return _act(
        request,
        resource,
        form,
        lambda: services.update_resource(by=request.user, resource_id=pk, **form.cleaned_data),
        "Ready reserve",
        intro="A resource in ready reserve does not count toward drawdown, and only the GACC sends it.",
    )


@live
def status_checks(request: Request) -> HttpResponse:
    """Which centers have confirmed their initial attack resources."""
    owed = status_deadlines(DispatchSettings.current(), desk_of(request).now)
    latest = StatusCheck.objects.order_by().values("center").annotate(last=Max("pk")).values("last")
    last = {
        each.center_id: each
        for each in StatusCheck.objects.filter(pk__in=latest).select_related("entered_by")
    }
    rows = [
        (center, owed.get(center), last.get(center.pk), may_order(request.user, center))
        for center in area_centers()
        if center in owed or center.pk in last
    ]
    return render(request, "resources/checks.html", {"rows": rows})


def status_check(request: Request, code: str) -> HttpResponse:
    """Only the ticks that this person changed are sent on, so that a colleague's change meanwhile stands."""
    center = get_object_or_404(Center, code=code)
    require_any(request.user, center)
    home = list(
        all_resources().filter(center=center, is_active=True, is_initial_attack=True, assignment=None)
    )
    free = [each.pk for each in home if each.is_free]
    rows = [
        (each.pk, ", ".join(filter(None, (each.name, each.type.name, each.status_note)))) for each in home
    ]
    fields = {
        "available": IdsField(
            label="Available today",
            widget=CheckboxSelectMultiple({"class": "fire-list"}, choices=rows),
            initial=free,
        ),
        "shown_available": IdsField(initial=free),
        "happened_at": when(),
    }
    form = DeskForm(posted(request), zone=center.zone, more_fields=fields)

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
        intro="Those on an assignment are not listed."
        if home
        else "It has no initial attack resource at home.",
    )


def _member_form(form: forms.MemberForm, resource: Resource) -> forms.MemberForm:
    form.set_zone(resource.center.zone)
    drop_fields(form, *["may_carry_extra"] * (resource.type.organization != "cimt"))
    return form


def add_member(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    resource = get_object_or_404(all_resources(), pk=pk)
    form = _member_form(forms.MemberForm(posted(request)), resource)
    return _act(
        request,
        resource,
        form,
        lambda: services.add_member(by=request.user, resource_id=pk, **form.cleaned_data),
        "Roster",
        button="Add",
        in_columns=True,
    )


def edit_member(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    member = get_object_or_404(RosterMember, pk=pk)
    initial = {name: getattr(member, name) for name in forms.MemberForm.base_fields}
    form = _member_form(forms.EditMemberForm(posted(request), initial=initial), member.resource)
    return _act(
        request,
        member.resource,
        form,
        lambda: services.update_member(by=request.user, member_id=pk, **changed(form)),
        "Roster",
        in_columns=True,
    )


def remove_member(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.ORDER_RESOURCES)
    member = get_object_or_404(RosterMember, pk=pk)
    form = WhenForm(posted(request), zone=member.resource.center.zone)
    return _act(
        request,
        member.resource,
        form,
        lambda: services.remove_member(by=request.user, member_id=pk, **form.cleaned_data),
        f"Take {member} off the roster",
        button="Take off",
        done=f"{member} is off the roster.",
    )
