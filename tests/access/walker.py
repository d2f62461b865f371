"""Sends one request as one person, and undoes whatever it wrote."""

import json
import re
from contextlib import contextmanager
from datetime import date

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.test import Client, RequestFactory
from django.test.client import ClientHandler

from office.models import User
from office.services.people import issue_token
from tests.helpers import PASSWORD, person

_WRITE = re.compile(r'(?:INSERT(?: OR \w+)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_NOT_RECORDS = {"django_session", "office_cache"}


def cast():
    """Who walks. The records are UT-NUC's, and `team` works on their fire."""
    User.objects.update(password=make_password(PASSWORD))  # the demo's people have none
    demo = User.objects.in_bulk(field_name="username")
    return {
        "viewer": demo["viewer"],
        "dispatcher": demo["nuc"],
        "center_manager": person("center_manager", "UT-NUC"),
        "team": demo["team"],
        "intel": demo["intel"],
        "meteorologist": demo["weather"],
        "coordinator": demo["coordinator"],
        "gacc_manager": demo["manager"],
        "custodian": demo["custodian"],
        "admin": demo["admin"],
        "other_dispatcher": person("dispatcher", "WY-TDC"),
        "other_manager": person("center_manager", "WY-TDC"),
        "other_team": person("incident_team"),
        "expired": person("admin", "UT-NUC", last_access_date=date(2026, 7, 21)),
        "stranger": None,
    }


class Walker:
    def __init__(self):
        self.handler = ClientHandler(enforce_csrf_checks=False)
        self.credentials = {name: _credentials(user) for name, user in cast().items()}

    def send(self, who, method, address, body=None, *, is_watched=False, headers=()):
        """The answer. If `is_watched`, its `changed` names the tables that the request left different."""
        cookie, token = self.credentials[who]
        is_script = address.startswith("/api/") and address != "/api/v1/docs/"
        sent = json.dumps(body) if body and method != "GET" else ""
        headers = dict(headers) | (token if is_script else cookie)
        request = RequestFactory().generic(method, address, sent, "application/json", headers=headers)
        with transaction.atomic():
            with _tables_written() as tables:
                answer = self.handler(request.environ)
            after = {table: _rows(table) for table in tables} if is_watched else {}
            transaction.set_rollback(True)
        answer.changed = [table for table, rows in after.items() if rows != _rows(table)]
        return answer


def _credentials(user):
    if user is None:
        return {}, {}
    client, name = Client(), settings.SESSION_COOKIE_NAME
    client.force_login(user)
    return (
        {"Cookie": f"{name}={client.cookies[name].value}"},
        {"Authorization": f"Token {issue_token(by=None, user=user)}"},
    )


@contextmanager
def _tables_written():
    tables = set()

    def note(execute, sql, *rest):
        if (found := _WRITE.match(sql)) and found[1] not in _NOT_RECORDS:
            tables.add(found[1])
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        yield tables


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT * FROM "{table}" ORDER BY 1')
        return cursor.fetchall()
