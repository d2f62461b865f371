"""What a page holds that the Content-Security-Policy would block, and where its links and forms lead."""

import re

_TAG = re.compile(r"""<([a-zA-Z][\w-]*)((?:"[^"]*"|'[^']*'|[^'">])*)>""")
_ATTRIBUTE = re.compile(r"""([^\s"'=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))""")
_SCRIPTED = re.compile(r"on[a-z]+|style|srcdoc|(data-)?hx-(on.*|vars)")
_LOADS = {"src", "srcset", "action", "formaction", "data", "poster", "hx-get", "hx-post"}
_ELSEWHERE = re.compile(r"\s*(https?:)?//")
_LEADS = {"href": "GET", "hx-get": "GET", "formaction": "POST", "hx-post": "POST"}


def tags_of(html):
    return [
        (name.lower(), {key.lower(): "".join(value) for key, *value in _ATTRIBUTE.findall(rest)})
        for name, rest in _TAG.findall(html)
    ]


def breaches(tags):
    for name, attributes in tags:
        is_data = attributes.get("type") == "application/json"
        if name in ("style", "object", "embed", "base") or (
            name == "script" and not (is_data or "src" in attributes)
        ):
            yield f"<{name}>"
        for key, value in attributes.items():
            loads = key in _LOADS or (key == "href" and name != "a")
            needs_eval = key == "hx-trigger" and "[" in value
            if (
                _SCRIPTED.fullmatch(key)
                or needs_eval
                or (key != "value" and value.strip().lower().startswith(("javascript:", "js:")))
                or (loads and _ELSEWHERE.match(value))
            ):
                yield f"<{name} {key}={value[:40]}>"


def offers(tags):
    """Each link and button, as its method and its address. A form with no button only shows."""
    form = {}
    for name, attributes in tags:
        if name == "form":
            form = attributes
        elif leads := [(method, attributes[key]) for key, method in _LEADS.items() if key in attributes]:
            yield from leads
        elif attributes.get("type") == "submit" and "action" in form:
            yield form.get("method", "get").upper(), form["action"]
