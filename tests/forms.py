"""A page's forms as a browser reads and sends them."""

from dataclasses import dataclass, field
from html.parser import HTMLParser

_EMPTY = {"input", "br", "hr", "img", "link", "meta", "col", "wbr"}


@dataclass(eq=False)
class Element:
    tag: str
    attrs: dict
    parent: "Element | None" = field(default=None, repr=False)
    children: list = field(default_factory=list, repr=False)
    text: str = ""

    def find(self, *tags):
        for child in self.children:
            if not tags or child.tag in tags:
                yield child
            yield from child.find(*tags)

    def around(self):
        element = self
        while element := element.parent:
            yield element


class _Tree(HTMLParser):
    def __init__(self):
        super().__init__()
        self.root = self.open = Element("", {})

    def handle_starttag(self, tag, attrs):
        element = Element(tag, {name: value or "" for name, value in attrs}, self.open)
        self.open.children.append(element)
        if tag not in _EMPTY:
            self.open = element

    def handle_endtag(self, tag):
        if closed := next((each for each in (self.open, *self.open.around()) if each.tag == tag), None):
            self.open = closed.parent

    def handle_data(self, data):
        self.open.text += data


def parsed(page):
    tree = _Tree()
    tree.feed(page.text)
    return tree.root


def form_on(page):
    """The form that the page is for, on the desk or in the admin. None if it has none."""
    for form in parsed(page).find("form"):
        if {"submission", "_save"} & {box.attrs.get("name") for box in form.find("input")}:
            return form
    return None


def boxes_of(form):
    boxes = form.find("input", "select", "textarea")
    named = (box for box in boxes if "name" in box.attrs and "disabled" not in box.attrs)
    return [box for box in named if box.attrs.get("type") not in ("submit", "file")]


def values_of(form):
    """What it would send untouched, as a list for each name."""
    values = {}
    for box in boxes_of(form):
        if sent := _sent_by(box):
            values.setdefault(box.attrs["name"], []).extend(sent)
    return values


def _sent_by(box):
    if box.tag == "textarea":
        return [box.text.removeprefix("\n")]
    if box.tag == "select":
        options = [option.attrs for option in box.find("option")]
        first = [] if "multiple" in box.attrs else options[:1]
        return [each["value"] for each in [each for each in options if "selected" in each] or first]
    if box.attrs.get("type") in ("checkbox", "radio"):
        return [box.attrs.get("value", "on")] if "checked" in box.attrs else []
    return [box.attrs.get("value", "")]


def resend(client, address, typed=(), /, **more):
    """Open a form, type over some of its boxes, and send it."""
    return client.post(address, values_of(form_on(client.get(address))) | dict(typed) | more)
