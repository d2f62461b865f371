"""A dispatcher's steps on a request, in few words. Each gives back the request as it then stands."""

from contextlib import contextmanager

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.utils import timezone

from dispatch.models import Assignment, ResourceRequest
from dispatch.selectors.requests import in_inbox, in_outbox
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.placing import place_request, send_back
from dispatch.services.reassigning import reassign
from dispatch.services.releasing import cancel_request, release_resources
from dispatch.services.travel import record_step
from gacc.obligations import obligations_at
from incidents.models import Incident, LogEntry
from office.models import Alert
from tests.dispatch.helpers import center, now

GACC = "UT-GBC"
EVERY_PERMISSION = dict.fromkeys(("home_center", "sending_gacc", "compact"), "The duty officer")


def place(request, *parties, by=None, **details):
    """With each in turn."""
    for to in parties:
        place_request(by=by, request_id=request.pk, to=to, **details)
    return now(request)


def unable(request, *, by=None, **details):
    send_back(by=by, request_id=request.pk, is_unable=True, **details)
    return now(request)


def give_back(request, reason, *, by=None):
    send_back(by=by, request_id=request.pk, is_unable=False, reason=reason)
    return now(request)


def cancel(request, *, by=None, **details):
    cancel_request(by=by, request_id=request.pk, **details)
    return now(request)


def fill(request, sent, *, by=None, **details):
    """With a listed resource or a visitor. Gives back the assignment."""
    which = {"visitor": sent} if isinstance(sent, Visitor) else {"resource_id": sent.pk}
    fill_request(by=by, request_id=request.pk, **which, **details)
    return Assignment.objects.get(request=request)


def step(assignment, status, *, by=None, **details):
    record_step(by=by, assignment_id=assignment.pk, status=status, **details)
    return now(assignment)


def release(assignment, *, by=None, **details):
    release_resources(by=by, assignment_ids=[assignment.pk], **details)
    return now(assignment)


def send_on(assignment, to, *, by=None, **details):
    """To an incident or an open request. Gives back the assignment that follows."""
    which = "request_id" if isinstance(to, ResourceRequest) else "incident_id"
    reassign(by=by, assignment_id=assignment.pk, **{which: to.pk}, **details)
    return Assignment.objects.get(follows=assignment)


def _everything():
    """In plain SQL, which is many times quicker than through the models."""
    models = [Alert, Incident, LogEntry, *apps.get_app_config("dispatch").get_models()]
    with connection.cursor() as cursor:
        for model in models:
            cursor.execute(f"SELECT * FROM {model._meta.db_table} ORDER BY {model._meta.pk.column}")
            yield cursor.fetchall()


@contextmanager
def refused(match=None, kind=ValidationError):
    """And nothing is changed, and nobody alerted."""
    before = list(_everything())
    with pytest.raises(kind, match=match) as refusal:
        yield refusal
    assert list(_everything()) == before


def denied(people, act):
    """`act` takes the person."""
    before = list(_everything())
    for each in people:
        with pytest.raises(PermissionDenied):
            act(each)
    assert list(_everything()) == before


def inbox(code):
    return list(ResourceRequest.objects.filter(in_inbox([center(code)])).order_by("pk"))


def outbox(code):
    return list(ResourceRequest.objects.filter(in_outbox([center(code)])).order_by("pk"))


def numbers(incident):
    return list(incident.requests.order_by("pk").values_list("number", flat=True))


def told(code):
    """All that a center has been alerted to."""
    return " | ".join(" ".join([each.title, *each.reasons]) for each in center(code).alerts.all())


def owed(kind):
    return [each for each in obligations_at(timezone.now()) if each.kind == kind]
