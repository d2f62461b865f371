import json
import logging

import pytest

from gacc.logs import LogLines


def logged(message, error=None, **extra):
    record = logging.makeLogRecord(
        {"msg": message, "exc_info": error and (type(error), error, None), **extra}
    )
    return LogLines(["the-secret-key", "gacc", None]).format(record)


@pytest.mark.parametrize(
    ("text", "secret"),
    [
        ("signed with the-secret-key", "the-secret-key"),
        ("cannot reach redis://:hunter2@cache:6379/0", "hunter2"),
        ("smtp+tls://desk@example.org:p@ss@mail:587", "ss@mail"),
        (f"Token gacc_{'ab12' * 12}", "ab12"),
        ("/accounts/password/reset/key/1-d1x-9f8e/", "9f8e"),
        ("/callback/?state=a&code=once", "once"),
        ("DETAIL:  Failing row contains (7, pbkdf2_sha256$1$salt)", "pbkdf2"),
        ("DETAIL:  Key (session_key)=(k3yk3y) already exists", "k3y"),
    ],
)
def test_a_secret_is_blanked_in_a_message_a_traceback_and_a_path(text, secret):
    line = logged(text, ValueError(text), path=text)
    assert secret not in line
    assert all("[hidden]" in json.loads(line)[part] for part in ("message", "exc_info", "path"))


def test_a_record_is_one_line_without_what_libraries_attach():
    line = logged('gacc said "two\nlines"', request="GET /?q=typed")
    assert len(line.splitlines()) == 1
    assert json.loads(line)["message"] == 'gacc said "two\nlines"'
    assert "typed" not in line


def test_a_request_is_logged_with_its_person_and_a_poll_is_not(desk, dispatcher, caplog):
    caplog.set_level(logging.INFO, "gacc.requests")
    desk.get("/incidents/?q=elk")
    desk.get("/incidents/", headers={"X-Live": "1"})
    desk.get("/healthz")
    lines = [(record.path, record.status, record.user) for record in caplog.records]
    assert lines == [("/incidents/", 200, dispatcher.username)]
