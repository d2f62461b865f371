"""Who is on a resource."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.forms import resources as forms
from dispatch.forms.requests import WhenForm
from dispatch.models import Resource, RosterMember
from dispatch.selectors.resources import all_resources
from dispatch.services import resources as services
from dispatch.views.resources import act_on
from office.forms.base import changed, drop_fields
from office.views.pages import Request, edits, posted


def _member_form(form: forms.MemberForm, resource: Resource) -> forms.MemberForm:
    form.set_zone(resource.center.zone)
    drop_fields(form, *["may_carry_extra"] * (not resource.type.organization))
    return form


def add(request: Request, pk: int) -> HttpResponse:
    resource = get_object_or_404(all_resources(), pk=pk)
    services.require_roster_keeper(request.user, resource)
    form = forms.AddMembersForm(posted(request))
    _member_form(form, resource)
    return act_on(
        request,
        resource,
        form,
        lambda: services.add_members(by=request.user, resource_id=pk, people=form.people()),
        "Roster",
        button="Add",
        in_columns=True,
    )


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    member = get_object_or_404(RosterMember, pk=pk)
    services.require_roster_keeper(request.user, member.resource)
    initial = {name: getattr(member, name) for name in forms.MemberForm.base_fields}
    form = _member_form(forms.EditMemberForm(posted(request), initial=initial), member.resource)
    return act_on(
        request,
        member.resource,
        form,
        lambda: services.update_member(by=request.user, member_id=pk, **changed(form)),
        "Roster",
        in_columns=True,
    )


def remove(request: Request, pk: int) -> HttpResponse:
    member = get_object_or_404(RosterMember, pk=pk)
    services.require_roster_keeper(request.user, member.resource)
    form = WhenForm(posted(request), zone=member.resource.center.zone)
    return act_on(
        request,
        member.resource,
        form,
        lambda: services.remove_member(by=request.user, member_id=pk, **form.cleaned_data),
        f"Remove {member}",
        intro="They leave its roster and manifest, and stay in its history.",
        button="Remove",
        done=f"{member} is off the roster.",
    )
