"""The rotations, a transfer of command, and NMAC's exception."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.forms import days as forms
from dispatch.models import RotationOrder
from dispatch.selectors.hands import receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.rotation import rotating_types, rotation_of
from dispatch.selectors.tours import resting_after
from dispatch.services import command, rotation
from dispatch.services.guards import require_any, require_days
from dispatch.views.acting import act
from dispatch.views.days import act_on_days, latest_or_404
from office.data.reading import sharing
from office.forms.base import DeskForm, drop_fields
from office.rules.times import show_day
from office.selectors.area import gacc_center
from office.views.pages import Request, edits, live, posted
from office.web.desk import desk_of
from office.web.links import reverse

ORDERS_SHOWN = 10


@live
def teams(request: Request) -> HttpResponse:
    rotations = [rotation_of(kind) for kind in rotating_types()]
    names = {team.pk: team.name for each in rotations for team in each.teams}
    resting = resting_after(desk_of(request).now).filter(resource__in=list(names))
    last = {each.resource_id: each for each in resting}
    orders = sharing(RotationOrder.objects, "type", "entered_by").reverse()[:ORDERS_SHOWN]
    context = {
        "rotations": [
            (each, [(team, team.assignment or last.get(team.pk)) for team in each.teams])
            for each in rotations
        ],
        "orders": [(each, [names[pk] for pk in each.teams if pk in names]) for each in orders],
        "is_gacc": may_order(request.user, gacc_center()),
    }
    return render(request, "days/teams.html", context)


@edits
def set_rotation(request: Request, code: str) -> HttpResponse:
    require_any(request.user, gacc_center())
    kind = get_object_or_404(rotating_types(), pk=code)
    form = forms.RotationForm(posted(request), teams={team.pk: team.name for team in rotation_of(kind).teams})
    return act(
        request,
        form,
        lambda: rotation.set_rotation(
            by=request.user, type=kind, teams=form.order(), reason=form.cleaned_data["reason"]
        ),
        title=f"Rotation: {kind}",
        button="Set",
        back=reverse("teams"),
        intro="Give each team its place, 1 for the first up. To move one, change only its number.",
        done="The rotation is set.",
        in_columns=True,
    )


def transfer(request: Request, pk: int) -> HttpResponse:
    assignment = latest_or_404(pk)
    require_days(request.user, assignment, *receivers_of(assignment))
    others = command.incoming_teams(assignment)
    incoming = [(each.resource_id, each.resource.name) for each in others]
    came_later = [each.resource_id for each in others if each.pk > assignment.pk]
    form = forms.TransferForm(posted(request), initial={"to_team": came_later[-1] if came_later else ""})
    form.fields["to_team"].choices = [*incoming, ("", "No team")]  # type: ignore[attr-defined]
    if not incoming:
        drop_fields(form, "to_team")
        form.fields["organization"].help_text = ""

    def service() -> object:
        facts = form.cleaned_data
        return command.transfer_command(
            by=request.user, assignment_id=pk, to_team_id=facts.pop("to_team", None), **facts
        )

    fire = assignment.request.incident.name
    intro = f"{assignment.resource} gives up command. The commander and the organization of {fire} change with it."
    return act_on_days(
        request, assignment, form, service, "Transfer of command", button="Record", intro=intro
    )


def undo_transfer(request: Request, pk: int) -> HttpResponse:
    assignment = latest_or_404(pk)
    require_days(request.user, assignment, *receivers_of(assignment))
    return act_on_days(
        request,
        assignment,
        DeskForm(posted(request)),
        lambda: command.undo_transfer(by=request.user, assignment_id=pk),
        "Undo the transfer of command",
        button="It was an error",
    )


@edits
def nmac_request(request: Request, pk: int) -> HttpResponse:
    require_any(request.user, gacc_center())
    assignment = latest_or_404(pk)
    form, count = (
        forms.NmacForm(posted(request), initial={"available_on": assignment.tour.nmac_day}),
        assignment.tour.count,
    )
    return act_on_days(
        request,
        assignment,
        form,
        lambda: rotation.record_nmac_request(by=request.user, assignment_id=pk, **form.cleaned_data),
        "NMAC's request",
        button="Record",
        intro=count
        and count.has_seven_days
        and f"After its seven days it is available on {show_day(count.rested_on)}.",
    )
