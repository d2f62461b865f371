import tomllib
from importlib.resources import files
from typing import Any

from simple_history.utils import bulk_create_with_history

from incidents.models import Category, ChargeActivity, IncidentSettings, WatchedWord
from office.data.writing import save, write


def load_reference_lists() -> None:
    """Add the standard lists' lines, except those that the office has or once had."""
    lists = _shipped("reference.toml")
    with write():
        had_categories = set(Category.history.values_list("code", flat=True))
        categories = [
            Category(code=code, position=position, **values)
            for position, (code, values) in enumerate(lists["categories"].items(), start=1)
            if code not in had_categories
        ]
        had_words = {word.casefold() for word in WatchedWord.history.values_list("word", flat=True)}
        words = [
            WatchedWord(word=word, concern=concern)
            for concern, listed in lists["watched_words"].items()
            for word in listed
            if word.casefold() not in had_words
        ]
        bulk_create_with_history(categories, Category, default_change_reason="Standard list")
        bulk_create_with_history(words, WatchedWord, default_change_reason="Standard list")
        bulk_create_with_history(_new_activities(), ChargeActivity, default_change_reason="Standard list")
        if not IncidentSettings.objects.exists():
            save(IncidentSettings(pk=1), by=None, reason="Standard values")


def _shipped(name: str) -> dict[str, Any]:
    return tomllib.loads(files("incidents").joinpath(name).read_text(encoding="utf-8"))


def _new_activities() -> list[ChargeActivity]:
    tables = _shipped("charge_codes.toml")
    had = set(ChargeActivity.history.values_list("agency", "name"))
    return [
        ChargeActivity(
            agency=agency,
            name=name,
            pattern=pattern,
            categories=tables["suits"][work],
            is_severity=work == "severity",
        )
        for agency, activities in tables["activities"].items()
        for name, pattern, work in activities
        if (agency, name) not in had
    ]
