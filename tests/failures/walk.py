"""What the sweeps share: the desk's routes, filling in a form, and seeing what a request wrote."""

import re
from collections import namedtuple
from contextlib import contextmanager

from django import forms
from django.db import connection

from office.forms.fields import DayField, TimeField
from tests.forms import boxes_of, values_of
from tests.fuzz.run import undone
from tests.routes import all_routes

BARE = {"HX-Request": "true"}  # as the script asks for a form, without the page around it
_WRITE = re.compile(r'(?:INSERT (?:OR IGNORE )?INTO|UPDATE|DELETE FROM) "(\w+)"')
_BOOKKEEPING = {"office_changecounter", "office_submission", "django_session"}

Statement = namedtuple("Statement", "sql values")


def desk_routes():
    """Our own pages. Those under accounts/ are allauth's."""
    routes = (route for route in all_routes() if not (route.is_api or route.is_admin))
    return [route for route in routes if not route.pattern.startswith("accounts/")]


def is_live(route):
    return route.view.__code__.co_qualname.startswith("live.")


def is_file(route):
    return bool(re.search(r"file_format|pdf|\.csv|\.geojson", route.pattern))


class Faults(dict):
    """A sweep goes on after a fault, and tells of them all at its end."""

    @contextmanager
    def at(self, subject):
        """Whatever is written inside is undone."""
        try:
            with undone():
                yield
        except AssertionError as fault:
            self[subject] = str(fault).partition("\n +")[0][:600]

    def check(self):
        assert not self, "\n".join(f"{subject}: {fault}" for subject, fault in self.items())


@contextmanager
def statements():
    sent = []

    def note(execute, sql, values, *args):
        sent.append(Statement(sql, values))
        return execute(sql, values, *args)

    with connection.execute_wrapper(note):
        yield sent


def written(sent):
    """The tables that some statements wrote to."""
    return {found[1] for each in sent if (found := _WRITE.match(each.sql))} - _BOOKKEEPING


def instants_written(sent):
    """In UTC, to the minute."""
    values = " ".join(str(each) for statement in sent if written([statement]) for each in statement.values)
    return set(re.findall(r"\d{4}-\d\d-\d\d \d\d:\d\d", values))


def is_saved(answer):
    return answer.status_code == 302 or "HX-Redirect" in answer


def refusal(answer):
    """For a failure's message."""
    said = re.findall(r"(?:field-error|notice danger|errorlist)[^>]*>(?:<\w+>)?([^<]+)", answer.text)
    return answer.status_code, said


def choices_of(form, name):
    """What a list, or a group of ticks, offers."""
    boxes = [box for box in boxes_of(form) if box.attrs["name"] == name]
    options = [option for box in boxes for option in box.find("option")]
    ticks = [box for box in boxes if box.attrs.get("type") in ("radio", "checkbox")]
    return [each.attrs["value"] for each in (*options, *ticks) if each.attrs.get("value")]


def filled(form, fields):
    """What a form sends once its required boxes are filled in."""
    values = values_of(form)
    for field in fields:
        if field.field.required and not any(values.get(field.html_name, ())):
            values[field.html_name] = choices_of(form, field.html_name)[:1] or [_likely(field.field)]
    return values


def _likely(field):
    kinds = {TimeField: "now", DayField: "7/22", forms.IntegerField: "5"}
    return next((text for kind, text in kinds.items() if isinstance(field, kind)), "Typed here")


def check_typing_is_safe(form, route):
    """The shared scripts do the rest, and tests/browser/test_failures.py tries those."""
    assert "hx-post" in form.attrs, "it is not sent in the background, so a lost network loses the typing"
    if any(form.find("textarea")):
        assert form.attrs.get("data-draft"), "it has long text and keeps no draft"
        assert ("data-for-new" in form.attrs) == ("{" not in route.pattern), (
            "a new record's form must open empty"
        )
