"""The examples' July, in which a resource travels on the 1st and has its day 1 on the 2nd."""

from datetime import date

from dispatch.models import Tour
from dispatch.services.approvals import answer_step
from dispatch.services.extensions import ask_extension
from dispatch.services.tours import correct_dates
from tests.dispatch.helpers import coded_fire, now, resource, send
from tests.dispatch.steps import release, step
from tests.helpers import t


def july(day):
    return date(2026, 7, day)


def at(day, hour="12:00"):
    """In Utah."""
    return t(f"2026-07-{day:02} {hour}-06")


def sent(name="Crew 7", code="CR2", home="UT-NUC", *, to=None, status="on_scene", **facts):
    """On a formal order, as of now."""
    listed = resource(name, code, home, **{"agency": "BLM", **facts})
    return send(to or coded_fire(), listed, status=status, is_initial_attack=False)


def count_of(assignment):
    return Tour.objects.get(pk=assignment.tour_id).count


def asked(assignment, *, by=None, **terms):
    return ask_extension(by=by, assignment_id=assignment.pk, **{"reason": "objectives", **terms})[0]


def answered(extension, *steps, by=None, **details):
    for each in steps:
        answer_step(by=by, extension_id=extension.pk, step=each, **{"name": f"The {each}", **details})
    return now(extension)


def extended(assignment, **terms):
    extension = asked(assignment, **terms)
    return answered(extension, *(each.key for each, _ in extension.steps))


def corrected(assignment, *, by=None, **dates):
    return correct_dates(by=by, assignment_id=assignment.pk, **{"reason": "From the time sheet", **dates})


def home(assignment, clock, day):
    """Released that morning, and in quarters that evening."""
    clock.move_to(at(day, "07:00"))
    release(assignment)
    clock.move_to(at(day, "18:00"))
    return step(assignment, "in_quarters")
