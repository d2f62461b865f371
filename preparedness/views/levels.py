from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.views.acting import act
from office.data.shared import shared
from office.data.writing import require
from office.forms.base import DeskForm
from office.rules.roles import Action
from office.views.pages import Request, form_page, live, page_of, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse
from preparedness.forms.levels import DeclareForm, LevelForm, NoteForm
from preparedness.models import LevelAction, LevelSettings
from preparedness.rules.proposals import LOWEST_LEVEL
from preparedness.selectors.activations import active_at, cautions_at_level
from preparedness.selectors.checklist import checklist_at
from preparedness.selectors.effects import effects_of
from preparedness.selectors.levels import level_changes, recent_chairs
from preparedness.selectors.proposals import todays_decision
from preparedness.services.checklist import stand_down, take_action
from preparedness.services.declaring import declare_level, record_national_level
from preparedness.views.frame import tabbed


@live
def level_page(request: Request) -> HttpResponse:
    desk = desk_of(request)
    context = {
        "page": page_of(request, level_changes()),
        "decision": shared(todays_decision),
        "checklist": shared(checklist_at, desk.level),
        "effects": shared(effects_of, desk.level.level) if desk.level else [],
        "active": active_at(desk.now),
    }
    return tabbed(request, "level", "level", context)


def declare(request: Request) -> HttpResponse:
    require(request.user, Action.SET_LEVEL)
    desk = desk_of(request)
    decision = todays_decision(desk.now)
    in_force = desk.level.level if desk.level else None
    form = DeclareForm(
        posted(request),
        zone=desk.zone,
        in_force=desk.level,
        conditions=decision.standing.step.conditions if decision else (),
        needs_concurrence=LevelSettings.current().needs_concurrence,
        initial={"level": (decision and decision.standing.proposed) or in_force or LOWEST_LEVEL},
    )
    if decision and in_force:
        form.fields["reason"].help_text = "Needed to depart from the worksheet."

    def save() -> str:
        declared = declare_level(by=request.user, **form.cleaned_data)
        tell(request, f"{declared}.", form.warnings or cautions_at_level(declared.level, desk.now))
        return reverse("levels")

    return form_page(
        request,
        form,
        save=save,
        title="Declare the preparedness level",
        button="Declare",
        back=reverse("levels"),
        template="preparedness/declare.html",
        context={"decision": decision, "chairs": recent_chairs()},
        leads_on=True,
    )


def national(request: Request) -> HttpResponse:
    require(request.user, Action.KEEP_WORKSHEET)
    desk = desk_of(request)
    shown = {"level": desk.national_level.level} if desk.national_level else {}
    form = LevelForm(posted(request), zone=desk.zone, in_force=desk.national_level, initial=shown)
    return act(
        request,
        form,
        lambda: record_national_level(by=request.user, **form.cleaned_data),
        title="Record the national level",
        button="Record",
        back=reverse("levels"),
        done="The national level is recorded.",
    )


def tick(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.KEEP_WORKSHEET)
    action = get_object_or_404(LevelAction, pk=pk)
    form = NoteForm(posted(request), initial=action.taken.filter(stood_down_at=None).values().first())
    return act(
        request,
        form,
        lambda: take_action(by=request.user, action_id=pk, **form.cleaned_data),
        title=action.text,
        button="Record",
        back=reverse("levels"),
        done=f"{'Not needed' if request.POST.get('is_declined') else 'Done'}: {action}.",
        intro=f"Responsible: {action.responsible}.",
    )


def untick(request: Request, pk: int) -> HttpResponse:
    require(request.user, Action.KEEP_WORKSHEET)
    action = get_object_or_404(LevelAction, pk=pk)
    return act(
        request,
        DeskForm(posted(request)),
        lambda: stand_down(by=request.user, action_id=pk),
        title=f"Stand down: {action}?",
        button="Stand down",
        back=reverse("levels"),
        done=f"Cleared: {action}.",
    )
