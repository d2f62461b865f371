"""What a page repeats, such as its rows and fields, is written in Jinja, which draws it several times as fast."""

from functools import cache
from urllib.parse import urlencode

import jinja2
from django.conf import settings
from django.http import HttpRequest
from django.template import defaultfilters, defaulttags, engines
from django.template.backends.utils import csrf_input
from django.utils.safestring import SafeString
from jinja2.runtime import Context

from office.links import reverse

_OF_DJANGOS_FILTERS = (
    "capfirst",
    "date",
    "floatformat",
    "pluralize",
    "slugify",
    "urlencode",
    "truncatechars",
    "yesno",
)


@cache
def jinja() -> jinja2.Environment:
    """It has the filters of all our tag libraries."""
    django = engines["django"].engine  # type: ignore[attr-defined]
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(django.dirs),
        autoescape=True,
        auto_reload=settings.DEBUG,
        undefined=jinja2.ChainableUndefined,  # what is missing is blank, as in Django's templates
    )
    environment.filters |= {name: defaultfilters.register.filters[name] for name in _OF_DJANGOS_FILTERS}
    for name, path in django.libraries.items():
        if path.partition(".")[0] in ("office", "incidents", "dispatch", "reporting", "preparedness"):
            environment.filters |= django.template_libraries[name].filters
    environment.globals |= {
        "url": _url,
        "csrf_input": _csrf_input,
        "querystring": _querystring,
        "sort_heading": _sort_heading,
    }
    return environment


def _url(name: str, *args: object) -> str:
    return reverse(name, args=args)


@jinja2.pass_context
def _csrf_input(context: Context) -> str:
    return csrf_input(context["request"])


@jinja2.pass_context
def _querystring(context: Context, **changes: object) -> str:
    return str(defaulttags.querystring(None, context["request"].GET, **changes))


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
