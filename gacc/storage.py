from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage


def _stamp(name: str) -> str:
    found = finders.find(name)
    return f"?v={int(Path(found).stat().st_mtime):x}" if found and Path(found).is_file() else ""


class StampedStaticFiles(StaticFilesStorage):
    """Puts each file's date in its address, so that it caches for long with no collectstatic step."""

    @cache  # noqa: B019  # there is one storage, and it lives as long as the process
    def url(self, name: str | None) -> str:
        return super().url(name) + _stamp(name or "")
