"""Every route of the URL conf, with its methods and an address filled from the records of `full_office`."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from django.apps import apps
from django.urls import URLResolver, get_resolver

API = "api/v1/"
METHODS = ("GET", "POST", "PUT", "PATCH", "DELETE")

# The record that {pk} stands for, by how the pattern begins. The longest beginning wins.
_PAGE_RECORDS = {
    "incidents/": "incident", "incidents/{pk}/members/": "complex", "incidents/{pk}/withdraw/": "member",
    "merges/": "merge", "log/": "log entry", "accidents/": "accident", "border-fires/": "border fire",
    "charge-codes/": "charge code", "review/": "duplicate", "review/differences/": "difference", "imports/": "import",
    "resources/": "resource", "roster/": "roster member", "requests/": "request", "assignments/": "assignment",
    "travel/": "travel leg", "extensions/": "extension", "shifts/": "shift", "shifts/new/": "resource",
    "notices/": "notice", "lend-lease/": "loan", "surge-packages/": "surge package", "withdrawals/": "withdrawal",
    "border-agreements/": "agreement", "run-cards/": "zone", "209/": "209", "209/{pk}/discard/": "209 draft",
    "209/{pk}/order/": "209 draft", "209/filings/": "209 filing", "209/marks/": "209 mark", "sit/": "sit",
    "sit/plans/": "planned burn", "briefings/": "briefing", "preparedness/events/": "planned event",
    "level/actions/": "level action", "outlooks/": "outlook", "activations/": "activation", "account/": "token",
}  # fmt: skip
_API_RECORDS = {
    "incidents/": "incident", "incidents/{pk}/leave-complex/": "member", "complexes/": "complex", "merges/": "merge",
    "duplicates/": "duplicate", "import-differences/": "difference", "accidents/": "accident",
    "border-fires/": "border fire", "charge-codes/": "charge code", "charge-activities/": "charge activity",
    "resources/": "resource", "resource-types/": "resource type", "rosters/": "roster member",
    "status-checks/": "status check", "requests/": "request", "assignments/": "assignment",
    "extensions/": "extension", "rotations/": "team type", "shifts/": "shift", "travel-legs/": "travel leg",
    "notices/": "notice", "withdrawals/": "withdrawal", "border-agreements/": "agreement",
    "special-routes/": "special route", "local-drawdown/": "local drawdown", "response-zones/": "zone",
    "run-cards/": "run card", "run-card-sendings/": "run card sending", "loans/": "loan",
    "surge-packages/": "surge package", "ics209/": "209 draft", "ics209/{pk}/correct/": "209",
    "ics209/{pk}/hand-over/": "209", "ics209-filings/": "209 filing", "ics209-marks/": "209 mark", "sit/": "sit",
    "sit-lines/": "sit line", "sit-frequency/": "sit frequency", "planned-burns/": "planned burn",
    "priorities/": "ranking", "briefings/": "briefing", "worksheets/": "worksheet", "levels/": "level",
    "declarations/": "declaration", "level-actions/": "level action", "psas/": "psa", "psa-conditions/": "conditions",
    "forecasts/": "forecast", "outlooks/": "outlook", "planned-events/": "planned event",
    "activations/": "activation", "activation-seats/": "seat", "imports/": "import",
    "unit-requests/": "unit request", "alerts/": "alert", "tokens/": "token",
}  # fmt: skip
_RECORDS = _PAGE_RECORDS | {API + start: name for start, name in _API_RECORDS.items()}
_OTHER_RECORDS = {"seat_id": "seat", "kept_id": "kept", "entry": "log entry"}
_WORDS = {
    "file_format": "csv", "day": "2026-07-22", "kind": "conditions", "code": "UT-NUC", "product": "morning",
    "step": "resource", "level": 3, "field": "nicc_told_at", "key": "unknown", "uidb36": "1", "provider_id": "sso",
    "app_label": "office", "url": "nowhere/", "content_type_id": 1, "object_id": 1,
}  # fmt: skip
_WORDS_BY_START = {
    "teams/": {"code": "CIMT"},
    "preparedness/": {"key": "erc_above_90"},
    API + "units/": {"code": "UT-UWF"},
}
_QUERIES = {
    "checks/assignment/": "first_day=2026-07-02&length=14&kind=crew",
    "checks/charge-code/": "activity={charge activity}",
    "checks/duplicates/": "position=40.5,-111.5",
    "checks/position/": "position=40.5,-111.5",
    "requests/available/": "incident={incident}&type=CR1",
    "run-cards/proposal/": "incident={incident}&zone={zone}&danger_level=3",
    "sit/proposal/": "center=UT-NUC",
    "priorities/worksheet/": "center=UT-NUC",
    "briefings/preview/": "product=morning",
    "priorities/": "center=UT-NUC",
    "admin/autocomplete/": "app_label=office&model_name=unit&field_name=centers",
}
_PLACEHOLDER = re.compile(r"\(\?P<(\w+)>[^)]*\)|<(?:\w+:)?(\w+)>")


@dataclass(frozen=True)
class Route:
    pattern: str  # like "incidents/{pk}/edit/"
    name: str | None
    view: Callable

    @property
    def is_api(self):
        return self.pattern.startswith(API)

    @property
    def is_admin(self):
        return self.pattern.startswith("admin/")

    @property
    def methods(self):
        """An API view says which it takes. A page may take both, or answer one with 405."""
        if actions := getattr(self.view, "actions", None):
            return tuple(method for method in METHODS if method.lower() in actions)
        if view_class := getattr(self.view, "cls", None):
            return tuple(method for method in METHODS if hasattr(view_class, method.lower()))
        return ("GET", "POST")

    def address(self, records):
        """`records` is what the `full_office` fixture gives. A route that needs a query gets one."""
        values = _WORDS | {name: records[record] for name, record in _OTHER_RECORDS.items()}
        values |= _by_start(_WORDS_BY_START, self.pattern) or {}
        if record := _by_start(_RECORDS, self.pattern):
            values["pk"] = records[record]
        if self.pattern.startswith("resources/import/"):
            values["key"] = records["upload"]
        if found := re.match(r"admin/(\w+)/(\w+)/\{", self.pattern):
            values |= _admin_values(*found.groups())
        query = _QUERIES.get(self.pattern.removeprefix(API), "").format(**records)
        return f"/{self.pattern.format(**values)}?{query}".removesuffix("?")


def _by_start(table, pattern):
    return table.get(max((start for start in table if pattern.startswith(start)), key=len, default=None))


def _admin_values(app, model_name):
    model = apps.get_model(app, model_name)
    record = model.objects.order_by("pk").first()
    version = record.history.first() if hasattr(record, "history") else None
    key = record.pk if record else 1
    return {"object_id": key, "id": key, "version": version.pk if version else 1}


def all_routes(urlconf=None):
    return list(_routes(get_resolver(urlconf).url_patterns, ""))


def _routes(entries, start):
    for entry in entries:
        own = _PLACEHOLDER.sub(lambda found: f"{{{found[1] or found[2]}}}", str(entry.pattern))
        own = own.replace("([^/]+)/history/([^/]+)/", "{object_id}/history/{version}/")  # simple-history's
        pattern = start + own.removeprefix("^").removesuffix("$")
        if isinstance(entry, URLResolver):
            yield from _routes(entry.url_patterns, pattern)
        else:
            yield Route(pattern, entry.name, entry.callback)
