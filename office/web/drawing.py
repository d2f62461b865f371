"""What a page repeats, such as its rows and fields, is written in Jinja, which draws it several times as fast."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from urllib.parse import urlencode

import jinja2
from django.conf import settings
from django.http import HttpRequest
from django.template import Context as DjangoContext
from django.template import defaultfilters, defaulttags, engines
from django.templatetags.static import static
from django.utils.html import format_html
from django.utils.safestring import SafeString
from jinja2.runtime import Context

from office.web.links import reverse

_INCLUDE = re.compile(r'{% include "(.+?)" %}')
_INDENT = re.compile("^ +", re.MULTILINE)
_OF_DJANGOS_FILTERS = (
    "capfirst",
    "date",
    "floatformat",
    "json_script",
    "pluralize",
    "urlencode",
    "truncatechars",
    "yesno",
)


class _Files(jinja2.FileSystemLoader):
    """Puts each included file in place, since a row would otherwise look it up again, and drops the indents."""

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool]]:
        source, path, is_unchanged = super().get_source(environment, template)
        whole = _INCLUDE.sub(lambda found: self.get_source(environment, found[1])[0].rstrip(), source)
        return _INDENT.sub("", whole), path, lambda: is_unchanged() and not _INCLUDE.search(source)


@cache
def jinja() -> jinja2.Environment:
    """It has the filters of all our tag libraries."""
    django = engines["django"].engine  # type: ignore[attr-defined]
    environment = jinja2.Environment(
        loader=_Files(django.dirs),
        autoescape=True,
        auto_reload=settings.DEBUG,
        undefined=jinja2.ChainableUndefined,  # what is missing is blank, as in Django's templates
    )
    environment.filters |= {name: defaultfilters.register.filters[name] for name in _OF_DJANGOS_FILTERS}
    environment.filters["slugify"] = lru_cache(maxsize=2048)(defaultfilters.slugify)  # each due line's id
    for name, path in django.libraries.items():
        if path.partition(".")[0] in ("office", "incidents", "dispatch", "reporting", "preparedness"):
            environment.filters |= django.template_libraries[name].filters
    environment.globals |= {
        "url": _url,
        "static": static,
        "csrf_input": _csrf_input,
        "querystring": _querystring,
        "sort_heading": _sort_heading,
    }
    return environment


def _url(name: str, *args: object) -> str:
    return reverse(name, args=args)


@jinja2.pass_context
def _csrf_input(context: Context) -> str:
    return format_html('<input type="hidden" name="csrfmiddlewaretoken" value="{}">', context["csrf_token"])


@jinja2.pass_context
def _querystring(context: Context, **changes: object) -> str:
    return str(defaulttags.querystring(DjangoContext(), context["request"].GET, **changes))


@jinja2.pass_context
def _sort_heading(context: Context, key: str, label: str, css: str = "") -> str:
    return sort_heading(context["request"], key, label, css)


def sort_heading(request: HttpRequest, key: str, label: str, css: str) -> str:
    query, current = dict(request.GET.lists()), request.GET.get("ordering")
    query["ordering"] = [f"-{key}" if current == key else key]
    query.pop("page", None)
    direction = {key: "ascending", f"-{key}": "descending"}.get(current or "")
    shown = {"label": label, "css": css, "query": urlencode(query, doseq=True), "direction": direction}
    return SafeString(jinja().get_template("parts/sort_heading.jinja").render(shown))
