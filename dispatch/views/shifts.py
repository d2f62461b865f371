"""Work and rest: the shifts on record, their justifications, and the days worked at home."""

from django.db.models import Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from dispatch.exports.days import SHIFT_COLUMNS, shift_rows
from dispatch.filters import ShiftFilter
from dispatch.forms import shifts as forms
from dispatch.models import Assignment, Resource, RosterMember, Shift
from dispatch.rules.work_rest import DAY, HOME_PERIOD
from dispatch.selectors.hands import may_keep_days
from dispatch.selectors.requests import all_assignments
from dispatch.selectors.resources import all_resources
from dispatch.selectors.shifts import all_shifts, centers_for_shift, home_stretches, others_to_justify
from dispatch.services import shifts as services
from dispatch.views.acting import act
from incidents.selectors.incidents import incident_ids_under
from office.data.shared import shared
from office.data.writing import require
from office.forms.base import DeskForm, changed
from office.models import User
from office.rules.roles import Action
from office.rules.times import show_time
from office.selectors.area import our_centers
from office.views.pages import Request, bad_filters, edits, form_page, live, page_of, posted
from office.web.files import table_download
from office.web.links import reverse


def _may_keep(user: User, own: set[int], resource: Resource, out: Assignment | None) -> bool:
    """For a list, with no query."""
    is_own = out is not None and out.request.incident_id in own
    return any(
        user.may(Action.KEEP_DAYS, center, own_incident=is_own) for center in centers_for_shift(resource, out)
    )


@live
def shift_list(request: Request) -> HttpResponse:
    filters, user = ShiftFilter(request.GET, all_shifts()), request.user
    page = page_of(request, filters.qs if filters.is_valid() else Shift.objects.none())
    asked, own = filters.form.cleaned_data, incident_ids_under(user)
    resource = all_resources().filter(pk=asked["resource"]).first() if asked.get("resource") else None
    stretches = [
        (each, [(day := each.today - n * DAY, day in each.worked) for n in reversed(range(HOME_PERIOD))])
        for each in shared(home_stretches, resource)
        if asked.get("center") in (None, "", each.resource.center.code) and each.days_worked > 1
    ]
    context = {
        "filters": filters,
        "centers": our_centers(),
        "page": page,
        "rows": [(each, _may_keep(user, own, each.resource, each.assignment)) for each in page],
        "resource": resource,
        "stretches": stretches,
        "may_record": user.may(Action.KEEP_DAYS, own_incident=bool(own)),
    }
    return render(request, "days/shifts.html", context)


def export(request: Request, file_format: str) -> HttpResponseBase:
    filters = ShiftFilter(request.GET, all_shifts())
    if not filters.is_valid():
        return bad_filters(filters.form)
    return table_download(SHIFT_COLUMNS, shift_rows(filters.qs), name="shifts", file_format=file_format)


def choose(request: Request) -> HttpResponse:
    user, own = request.user, incident_ids_under(request.user)
    require(user, Action.KEEP_DAYS, own_incident=bool(own))
    centers = [center for center in our_centers() if user.may(Action.KEEP_DAYS, center)]
    theirs = Q(center__in=centers) | Q(home_center__in=centers) | Q(assignment__request__incident__in=own)
    listed = Resource.objects.filter(
        theirs | Q(assignment__request__ordering_center__in=centers), is_active=True
    )
    form = forms.WhoseShiftForm(posted(request))
    names = listed.order_by("name").values_list("pk", "name", "center__code")
    form.fields["resource"].choices = [("", ""), *((pk, f"{name} ({code})") for pk, name, code in names)]  # type: ignore[attr-defined]
    return form_page(
        request,
        form,
        save=lambda: reverse("shift-new", args=[form.cleaned_data["resource"]]),
        title="Whose shift?",
        button="Next",
        back=reverse("shifts"),
        leads_on=True,
    )


def _list_of(resource_id: int) -> str:
    return f"{reverse('shifts')}?resource={resource_id}"


def record(request: Request, pk: int) -> HttpResponse:
    resource = get_object_or_404(all_resources(), pk=pk)
    last = all_assignments().filter(resource=resource).last()
    if not may_keep_days(request.user, last, *centers_for_shift(resource, last)):
        require(request.user, Action.KEEP_DAYS, resource.center)
    zone = (resource.assignment.request.incident if resource.assignment else resource).center.zone
    form = forms.ShiftForm(
        posted(request), zone=zone, resource=resource, members=resource.roster.filter(left_at=None)
    )
    return act(
        request,
        form,
        lambda: services.record_shift(by=request.user, resource_id=pk, **form.cleaned_data)[1],
        title=f"Shift: {resource}",
        button="Record",
        back=_list_of(pk),
        done="It is on record.",
        in_columns=True,
    )


def _found(request: Request, pk: int) -> Shift:
    shift = get_object_or_404(all_shifts(), pk=pk)
    services.require_shifts(request.user, shift)
    return shift


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    shift = _found(request, pk)
    members = RosterMember.objects.filter(
        Q(left_at=None) | Q(pk=shift.member_id or 0), resource=shift.resource
    )
    initial = {name: getattr(shift, name) for name in forms.HoursForm.base_fields}
    form = forms.EditShiftForm(
        posted(request), zone=shift.zone, initial=initial, resource=shift.resource, members=members
    )
    return act(
        request,
        form,
        lambda: services.update_shift(by=request.user, shift_id=pk, **changed(form)),
        title=f"Shift: {shift}",
        button="Save",
        back=_list_of(shift.resource_id),
        in_columns=True,
    )


@edits
def justify(request: Request, pk: int) -> HttpResponse:
    shift = _found(request, pk)
    commander = shift.assignment.request.incident.commander if shift.assignment else ""
    form = forms.JustificationForm(
        posted(request),
        others=others_to_justify(shift),
        initial=vars(shift) | {"justified_by": shift.justified_by or commander},
    )

    def service() -> object:
        shift_ids = [pk, *form.cleaned_data.pop("also", ())]
        return services.justify_shifts(by=request.user, shift_ids=shift_ids, **form.cleaned_data)

    return act(
        request,
        form,
        service,
        title=f"Justify the shift: {shift}",
        button="Record",
        back=_list_of(shift.resource_id),
        done="The justification is on record.",
        intro=f"It began {show_time(shift.began_at, shift.zone)}. {shift.fault}{'.' * bool(shift.fault)}",
    )


def remove(request: Request, pk: int) -> HttpResponse:
    shift = _found(request, pk)
    return act(
        request,
        DeskForm(posted(request)),
        lambda: services.remove_shift(by=request.user, shift_id=pk),
        title=f"Remove the shift: {shift}",
        button="Remove",
        back=_list_of(shift.resource_id),
        done="It is removed.",
        intro=f"It began {show_time(shift.began_at, shift.zone)}. The resource's history keeps what it said.",
    )
