from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from incidents.forms.actions import LogForm, ReasonForm, ShareForm, StrikeForm, TeamForm
from incidents.models import LogEntry
from incidents.services.log import add_log_entry, strike_log_entry
from incidents.services.shares import record_share
from incidents.services.teams import set_team_accounts
from incidents.services.voiding import restore_incident, void_incident
from incidents.views.acting import act, permitted
from office.forms.base import DeskForm
from office.rules.text import quoted
from office.views.pages import Request, edits, posted


def log_add(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    return act(
        request,
        incident,
        LogForm(
            posted(request),
            initial={"text": request.GET.get("text")},
            zone=incident.center.zone,
            prefix="log",
        ),
        partial(add_log_entry, incident_id=pk),
        title="Log",
        button="Add",
        done=f"Added to the log of {incident.name}.",
        template="form.html" if "text" in request.GET else "incidents/log_add.html",
    )


def log_strike(request: Request, pk: int) -> HttpResponse:
    entry = get_object_or_404(LogEntry, pk=pk)
    return act(
        request,
        permitted(request, entry.incident_id),
        StrikeForm(posted(request)),
        partial(strike_log_entry, entry_id=pk),
        title="Strike out",
        button="Strike out",
        done="The entry is struck out.",
        intro=f"{quoted(entry.text)} stays in the log, with a line through it.",
    )


def share(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    form = ShareForm(posted(request), zone=incident.center.zone)
    form.fields["protecting_unit"].widget.first_centers = {incident.center.code}
    return act(
        request,
        incident,
        form,
        partial(record_share, incident_id=pk, add_unit=True),
        title="Acres on other land",
        button="Save",
        done="The acres are recorded.",
        intro="A fire that crosses a boundary stays one record. Acres not listed lie with its origin.",
    )


@edits
def team(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    return act(
        request,
        incident,
        TeamForm(posted(request), initial={"accounts": incident.team_accounts.all()}),
        partial(set_team_accounts, incident_id=pk),
        title="Team accounts",
        button="Save",
        done="The team's accounts are saved.",
        intro="These accounts may record this incident's 209s.",
    )


def void(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    return act(
        request,
        incident,
        ReasonForm(posted(request)),
        partial(void_incident, incident_id=pk),
        title="Void",
        button="Void incident",
        done=f"{incident} is void.",
        intro="For a record made in error. It leaves every board, total, export and clock, and keeps its number.",
    )


def restore(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    return act(
        request,
        incident,
        DeskForm(posted(request)),
        partial(restore_incident, incident_id=pk),
        title="Restore",
        button="Restore incident",
        done=f"{incident} is restored.",
        intro="It returns to the boards, totals, exports and clocks.",
    )
