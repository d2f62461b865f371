"""Every route and method, held to tests/access/permissions.py.

All fifteen people on everything takes minutes, so by default they take turns, and a write is sent only by
those who must be refused. `make access` sends them all.
"""

import logging
import os
import re
from collections import Counter
from itertools import cycle, islice

import pytest
from django.conf import settings

from tests.access.bodies import bodies_for
from tests.access.markup import breaches, offers, tags_of
from tests.access.permissions import EVERYONE, OWNER, PUBLIC, STATED
from tests.access.walker import Walker
from tests.routes import all_routes

SENDS_EVERYONE = bool(os.environ.get("GACC_TEST_EVERYONE"))
RULES = dict(STATED)
OUTSIDERS = sorted(PUBLIC - EVERYONE)
# In this office nobody has a second factor, there is no provider, and the admin's catch-alls catch nothing.
# An alert is there only for those who watch its center.
NOT_THERE = re.compile(
    r"accounts/(oidc/|2fa/(totp/deactivate|recovery-codes))|admin/(r/|\{url)|api/v1/alerts/\{pk"
)
POLICY = {"default-src 'self'", "script-src 'self'", "style-src 'self'", "form-action 'self'"}


def routes():
    """Of two with one pattern, the first answers."""
    return list({route.pattern: route for route in reversed(all_routes())}.values())[::-1]


def test_each_route_has_one_stated_permission():
    assert Counter(pattern for pattern, _ in STATED) == Counter(route.pattern for route in routes())
    writes = [route.pattern for route in routes() if route.is_api and route.methods != ("GET",)]
    assert [pattern for pattern in writes if RULES[pattern].write is None] == []


@pytest.mark.parametrize("part", ["pages", "api", "admin"])
def test_each_route_lets_in_those_who_may_and_nobody_else(full_office, part, caplog):
    caplog.set_level(logging.ERROR)  # thousands of refusals
    walk = Walk(full_office)
    for turn, route in enumerate(routes()):
        if part == ("api" if route.is_api else "admin" if route.is_admin else "pages"):
            for method in route.methods:
                walk.through(route, method, turn + len(method))
    assert not walk.faults, "\n".join(walk.faults)


def may(pattern, method):
    rule = RULES[pattern]
    return (rule.read if method == "GET" or rule.write is None else rule.write) & PUBLIC


def chosen(route, method, turn):
    if SENDS_EVERYONE:
        return sorted(PUBLIC)
    allowed = may(route.pattern, method)
    refused = EVERYONE - allowed

    def by_turn(people, count=1):
        return [*islice(cycle(sorted(people)), turn % 15, turn % 15 + count)]

    nearest = refused & {"custodian" if route.is_admin else "other_dispatcher"}
    if method != "GET":
        return [*nearest, *by_turn(refused, 1 if route.is_admin else 3), *by_turn(OUTSIDERS)]
    # The viewer may do least, so is the test of reading, and of buttons that should not be there.
    return [*by_turn(allowed & {"viewer"} or allowed), *nearest, *by_turn(refused), *by_turn(OUTSIDERS)]


class Walk:
    def __init__(self, records):
        self.walker, self.bodies, self.faults = Walker(), bodies_for(records), []
        self.addresses = {route.pattern: route.address(records) for route in routes()}
        self.patterns = {address: pattern for pattern, address in self.addresses.items()}

    def through(self, route, method, turn):
        address, rule = self.addresses[route.pattern], RULES[route.pattern]
        version = {}
        if method in ("PATCH", "DELETE"):
            version["If-Match"] = self.walker.send("admin", "GET", address)["ETag"]
        for who in dict.fromkeys(chosen(route, method, turn)):
            is_allowed = who in may(route.pattern, method)
            answer = self.walker.send(
                who,
                method,
                address,
                self.bodies.get(route.pattern),
                is_watched=not is_allowed or method == "GET" or rule.write is None,
                headers=version,
            )
            faults = [f"changed {table}" for table in answer.changed]
            if not (_is_let_in(answer, route) if is_allowed else _is_refused(answer, who, route)):
                faults.append(f"{'may' if is_allowed else 'may not'}, and got {answer.status_code}")
            if answer.get("Content-Type", "").startswith("text/html") and answer.getvalue():
                faults += self.faults_of_page(answer, who)
            self.faults += [f"{method} {address} as {who}: {fault}" for fault in faults]

    def faults_of_page(self, answer, who):
        if not {*answer.get("Content-Security-Policy", "").split("; ")} >= POLICY:
            yield "lacks the policy"
        tags = tags_of(answer.text)
        yield from (f"breaks the policy with {breach}" for breach in breaches(tags))
        for method, address in {*offers(tags)}:
            pattern = self.patterns.get(address)
            if pattern and who in EVERYONE and who not in may(pattern, method):
                yield f"is offered {method} {address}"


def _is_sent_to_sign_in(answer):
    return answer.get("Location", "").startswith(("/accounts/login/?next=", "/admin/login/?next="))


def _is_let_in(answer, route):
    if answer.status_code == 404:
        return bool(NOT_THERE.match(route.pattern))
    return (
        answer.status_code < 500 and answer.status_code not in (401, 403) and not _is_sent_to_sign_in(answer)
    )


def _is_refused(answer, who, route):
    if who in OUTSIDERS:
        return (
            answer.status_code == 401
            if route.is_api and route.name != "api-docs"
            else _is_sent_to_sign_in(answer)
        )
    if RULES[route.pattern].read is OWNER:
        return answer.status_code in (302, 403, 404, 405)
    only_takes_posts = answer.status_code == 405 and answer["Allow"] == "POST"
    return answer.status_code == 403 or only_takes_posts or (route.is_admin and _is_sent_to_sign_in(answer))


def test_no_template_holds_what_the_policy_blocks():
    """The walk sees only the branches that its records take. Mail programs read no style sheet."""
    folder = settings.ASSETS_DIR / "templates"
    found = {
        str(path.relative_to(folder)): [*breaches(tags_of(re.sub(r"{%.*?%}|{{.*?}}", " ", path.read_text())))]
        for path in folder.rglob("*.html")
    }
    assert [name for name, faults in found.items() if faults] == ["briefings/email.html"]


@pytest.mark.parametrize(
    "html",
    [
        "<script>go()</script>", "<style>p {}</style>", '<p style="color: red">', "<a ONCLICK=go()>",
        '<a href="javascript:go()">', '<img src="//example.org/a.png">', '<link href="https://example.org/a.css">',
        "<form action='http://example.org/'>", '<p title="a > b" hx-on:click="go()">',
    ],
)  # fmt: skip
def test_each_kind_of_breach_is_noticed(html):
    assert len([*breaches(tags_of(html))]) == 1


def test_the_error_pages_keep_to_the_policy(desk):
    desk.raise_request_exception = False
    desk.handler.enforce_csrf_checks = True
    pages = [
        desk.get("/nowhere/"),
        desk.get("/level/set/"),
        desk.post("/account/"),
        desk.get("/", HTTP_HOST="other"),
    ]
    assert [page.status_code for page in pages] == [404, 403, 403, 400]
    for page in pages:
        assert {*page["Content-Security-Policy"].split("; ")} >= POLICY
        assert [*breaches(tags_of(page.text))] == []
