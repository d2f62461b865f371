"""Puts awkward text into every free text field of every record, its history and its JSON."""

import re

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import IntegrityError, models, transaction
from django.db.models.functions import Cast, Concat

from reporting.ics209.rules.blocks import ITEMS
from reporting.ics209.rules.items import Kind

# The worst comes first, since short fields take only the start.
START = "=\"'><zq>"
AWKWARD = START + "&amp;\r\nZq: 1,;\\N</script></textarea><b>{{7}}{0}%s =?utf-8?q?x?="

APPS = ("office", "incidents", "dispatch", "reporting", "preparedness")
# The product writes these, and reads them again as keys, addresses or markup.
NOT_TYPED = {
    "Alert.key", "Alert.kind", "Alert.link", "ApiToken.digest", "Attachment.name", "ImportDifference.field",
    "RequestCounter.series", "ResourceRequest.number", "Tour.time_zone", "User.password",
    "Assignment.organization_before",
}  # fmt: skip
_PROSE = re.compile(r"[A-Z][a-z]+$|.*[a-zA-Z] .", re.S)  # in JSON, where the rest is keys, codes and dates


def spoil_everything():
    """Gives the names of the fields that were changed."""
    spoiled = set()
    for app in APPS:
        for model in apps.get_app_config(app).get_models():
            for field in model._meta.concrete_fields:
                name = f"{model.__name__.removeprefix('Historical')}.{field.name}"
                if name not in NOT_TYPED and _spoil(model, field):
                    spoiled.add(name)
    return spoiled


def _spoil(model, field):
    rows = model._base_manager.all()
    if isinstance(field, models.JSONField):
        return _spoil_json(rows, field)
    if not isinstance(field, models.CharField | models.TextField) or field.choices or field.primary_key:
        return False
    length = field.max_length or len(AWKWARD) + 4
    if not _takes(field, AWKWARD[:length]):
        return False
    numbered = Concat(models.Value(AWKWARD[: length - 4]), Cast("pk", models.TextField()), output_field=field)
    # Constraints ask some to differ, and others to stay blank.
    for some in (rows, rows.exclude(**{field.name: ""})):
        for value in (AWKWARD[:length], numbered):
            try:
                with transaction.atomic():
                    return some.update(**{field.name: value})
            except IntegrityError:
                continue
    raise AssertionError(f"{field} takes no awkward text. If nobody types it, list it in NOT_TYPED.")


def _takes(field, value):
    try:
        field.run_validators(value)
    except ValidationError:
        return False
    return True


def _spoil_json(rows, field):
    changed = 0
    for pk, value in rows.values_list("pk", field.name):
        spoiled = _in_json(value)
        if field.name == "blocks" and value:
            spoiled = value | _entries(ITEMS.values(), value)
        if spoiled != value and _takes(field, spoiled):
            changed += rows.filter(pk=pk).update(**{field.name: spoiled})
    return changed


def _in_json(value):
    if isinstance(value, dict):
        return {key: _in_json(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_in_json(each) for each in value]
    return AWKWARD if isinstance(value, str) and _PROSE.match(value) else value


def _entries(items, stored):
    """A 209's, blank or not."""
    entries = {}
    for item in items:
        if item.kind in (Kind.TEXT, Kind.NARRATIVE):
            entries[item.name] = AWKWARD[: item.most]
        elif item.kind is Kind.ROWS and stored.get(item.name):
            entries[item.name] = [row | _entries(item.columns, row) for row in stored[item.name]]
    return entries
