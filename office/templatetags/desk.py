import uuid
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from typing import Any, cast

from django import template
from django.template import defaulttags
from django.template.base import Parser, Token
from django.utils import timezone
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from office.rules import text, times
from office.rules.obligations import Obligation
from office.web import drawing
from office.web.links import reverse

register = template.Library()
_NUMBERS = (int, Decimal, float)


class _Link(defaulttags.URLNode):
    def render(self, context: template.Context) -> str:
        name = self.view_name.resolve(context)
        if self.kwargs or self.asvar or ":" in name or not context.autoescape:
            return super().render(context)
        return escape(reverse(name, args=[each.resolve(context) for each in self.args]))


@register.tag
def url(parser: Parser, token: Token) -> template.Node:
    """Django's own tag, through `office.web.links`."""
    node = defaulttags.url(parser, token)
    return _Link(node.view_name, node.args, node.kwargs, node.asvar)


@register.simple_tag(takes_context=True)
def draw(context: template.Context, path: str, /, **more: Any) -> SafeString:
    """`{% include %}` for a .jinja file."""
    return SafeString(drawing.jinja().get_template(path).render(context.flatten(), **more))


@register.simple_tag
def draw_once(path: str, /, **given: Any) -> SafeString:
    """For a part that all readers share: it sees only what it is given, and is kept on the first of that."""
    first, *others = given.values()
    drawn = vars(first).setdefault("drawn", {})
    if (key := (path, *others)) not in drawn:
        drawn[key] = SafeString(drawing.jinja().get_template(path).render(given))
    return cast(SafeString, drawn[key])


@register.filter
def when(instant: datetime | None, zone: tzinfo) -> str:
    return times.show_time(instant, zone, this_year=datetime.now(zone).year) if instant else ""


@register.filter
def day(value: date | None) -> str:
    return times.show_day(value, this_year=timezone.now().year) if value else ""


@register.filter
def near_day(value: date | None) -> str:
    """Within a few months, the year goes without saying."""
    is_near = value is not None and abs((value - timezone.now().date()).days) < 120
    return times.show_day(value, this_year=value.year) if value and is_near else day(value)


@register.filter
def whole(value: Decimal | int | None) -> str:
    return text.whole(value) if isinstance(value, _NUMBERS) else ""


@register.filter
def clock(instant: datetime, zone: tzinfo) -> str:
    return times.show_clock(instant, zone)


@register.filter
def span_from(instant: datetime, now: datetime) -> str:
    return times.show_span(instant - now)


@register.filter
def span(length: timedelta) -> str:
    return times.show_span(length)


@register.filter
def listed(items: Iterable[object]) -> str:
    return text.listed(items)


@register.filter
def figure(value: Decimal | float | None) -> str:
    return text.figure(value) if isinstance(value, _NUMBERS) else ""


@register.filter
def signed(change: Decimal | None) -> str:
    """+75 or -10, and nothing for no change."""
    return f"{'+' if change > 0 else ''}{text.figure(change)}" if change else ""


@register.simple_tag
def submission_key() -> str:
    """Marks one showing of a form, so that sending it twice saves once."""
    return format_html('<input type="hidden" name="submission" value="{}">', uuid.uuid4())


@register.simple_tag(takes_context=True)
def sort_heading(context: template.RequestContext, key: str, label: str, css: str = "") -> str:
    return drawing.sort_heading(context.request, key, label, css)


@register.filter
def due_time(obligation: Obligation, now: datetime) -> str:
    """Midnight is 2400 of the day that it ends."""
    last_minute = near_time(obligation.due_at - timedelta(minutes=1), obligation.zone, now)
    if "2359" in last_minute:
        return last_minute.replace("2359", "2400")
    return near_time(obligation.due_at, obligation.zone, now)


def near_time(instant: datetime, zone: tzinfo, now: datetime) -> str:
    """The hour alone on the day now running, and with its weekday while that can mean only one day."""
    local, hour = instant.astimezone(zone), times.show_clock(instant, zone)
    days = abs((local.date() - times.local_day(now, zone)).days)
    return (
        hour
        if not days
        else f"{local:%a} {hour}"
        if days < 7
        else times.show_day(local, this_year=local.year)
    )


register.filters["near_time"] = near_time  # for Jinja alone: Django's filters take one argument


@register.filter
def iso(instant: datetime) -> str:
    return f"{instant.astimezone(UTC):%Y-%m-%dT%H:%MZ}"
