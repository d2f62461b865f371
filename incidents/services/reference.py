import tomllib
from importlib.resources import files

from simple_history.utils import bulk_create_with_history

from incidents.models import Category, WatchedWord
from office.writing import write


def load_reference_lists() -> None:
    """Add the standard categories and watched words, except those that the office has or once had."""
    lists = tomllib.loads(files("incidents").joinpath("reference.toml").read_text(encoding="utf-8"))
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
