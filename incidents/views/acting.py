"""A form on one incident that calls one service."""

from collections.abc import Callable, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from incidents.models import Incident
from incidents.selectors.incidents import all_incidents, is_on_team
from incidents.services.records import refuse_if_closed
from office.data.reading import sharing
from office.data.writing import require
from office.forms.base import DeskForm
from office.models import Center
from office.rules.roles import Action
from office.views.pages import Request, form_page, tell


def permitted(request: Request, pk: int, action: Action = Action.EDIT_INCIDENTS) -> Incident:
    incident = get_object_or_404(all_incidents(), pk=pk)
    require(request.user, action, incident.center, own_incident=is_on_team(request.user, incident))
    return incident


def within_reach(request: Request, action: Action) -> Q:
    """The incidents on which this person may take the action."""
    return Q(center__in=[center for center in Center.objects.all() if request.user.may(action, center)])


def refusal_of(incident: Incident) -> str:
    """Why a form on this incident would be refused, to say so before anyone types."""
    try:
        refuse_if_closed(incident)
    except ValidationError as error:
        return error.messages[0]
    return ""


def act(
    request: Request,
    incident: Incident,
    form: DeskForm,
    service: Callable[..., object],
    *,
    title: str,
    button: str,
    done: str,
    intro: str = "",
    template: str = "form.html",
    context: Mapping[str, Any] | None = None,
) -> HttpResponse:
    """The form's fields are the service's arguments. The warnings on what it returns, if any, are shown."""

    def save() -> str:
        result = service(by=request.user, **form.cleaned_data)
        tell(request, done, getattr(result, "warnings", None))
        return incident.get_absolute_url()

    return form_page(
        request,
        form,
        save=save,
        title=f"{title}: {incident.name}",
        button=button,
        back=incident.get_absolute_url(),
        template=template,
        context={"intro": intro, "incident": incident, **(context or {})},
    )


def chosen_incidents(request: Request, name: str = "fires") -> list[Incident]:
    """Those that the address or the form names."""
    sent = (request.POST if name in request.POST else request.GET).getlist(name)
    ids = [int(text) for text in sent if text.isdecimal() and len(text) < 19]
    return list(sharing(all_incidents(), "complex").filter(pk__in=ids))
