"""The operations of our OpenAPI schema, each with a sound call to spoil."""

import re
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

import schemathesis

from tests.fuzz.run import Call, split, undone
from tests.fuzz.sound import Sound, sound_requests

PREFIX = "/api/v1/"
_BY_FORMAT = {"date": "2026-07-22", "date-time": "2026-07-22T12:00:00-06:00"}
_BY_TYPE = {"string": "Text", "integer": 1, "number": 1.5, "boolean": True}
_document = {}  # the schema, which takes seconds to make


class Operations:
    def __init__(self, run):
        self.run, self.sound = run, sound_requests(run.records)
        self.routes = {route.pattern.replace("{pk}", "{id}"): route for route in run.routes}

    @property
    def document(self):
        if not _document:
            _document.update(
                self.run.client.get(f"{PREFIX}schema/", headers={"Accept": "application/json"}).json()
            )
        return _document

    @cached_property
    def labels(self):
        return [
            f"{method.upper()} {path.removeprefix(PREFIX)}"
            for path, methods in self.document["paths"].items()
            for method in methods
        ]

    @cached_property
    def _schema(self):
        return schemathesis.openapi.from_dict(self.document)

    def of_schemathesis(self, label):
        method, path = label.split()
        return self._schema[PREFIX + path][method]

    @contextmanager
    def ready(self, label):
        """Gives the sound call, in an office that is ready for it."""
        with undone():
            yield self._call(label)

    def _call(self, label):
        method, path = label.split()
        sound, records = self.sound.get(label, Sound()), self.run.records
        on = sound.on() if callable(sound.on) else sound.on
        if sound.after:
            first = self.run.send(self._call(sound.after))
            assert first.status_code < 300, first.text
            on = on or (first.status_code == 201 and first.json()["id"])
        pattern = PREFIX[1:] + path
        route = self.routes.get(pattern) or self.routes[pattern.replace("{code}", "{id}")]
        call = Call(method, *split(route.address(records)))
        if on:
            call = replace(call, path=re.sub(r"\d+(?=\D*$)", str(on), call.path))
        if method == "GET":
            return replace(call, query=call.query | sound.sent)
        if method == "PATCH":
            call = replace(call, headers={"If-Match": self.run.client.get(call.path)["ETag"]})
        return replace(call, body=sound.sent, is_form="file" in sound.sent)

    def fields(self, label, call):
        """Every field that it takes, with a likely value, down to those inside lists and objects."""
        method, path = label.split()
        described = self.document["paths"][PREFIX + path][method.lower()]
        if method == "GET":
            asked = [each for each in described.get("parameters", ()) if each["in"] == "query"]
            return {each["name"]: "" for each in asked} | call.query
        shapes = [each["schema"] for each in described.get("requestBody", {}).get("content", {}).values()]
        likely = self._likely(shapes[0]) if shapes else {}
        stored = self.run.client.get(call.path).json() if method == "PATCH" else {}
        return likely | {name: _first_of(stored[name]) for name in likely if stored.get(name)} | call.body

    def _likely(self, shape):
        if "$ref" in shape:
            return self._likely(self.document["components"]["schemas"][shape["$ref"].rpartition("/")[2]])
        if parts := shape.get("allOf") or shape.get("oneOf"):
            return self._likely(parts[0])
        if "items" in shape:
            return [self._likely(shape["items"])]
        if "properties" in shape:
            return {name: self._likely(each) for name, each in shape["properties"].items()}
        if "additionalProperties" in shape:
            return {"1": self._likely(shape["additionalProperties"])}
        if "enum" in shape:
            return shape["enum"][0]
        return _BY_FORMAT.get(shape.get("format")) or _BY_TYPE.get(shape.get("type"), "Text")


def _first_of(value):
    """One row of a table is enough to spoil."""
    if isinstance(value, list):
        return [_first_of(each) for each in value[:1]]
    if isinstance(value, dict) and len(value) > 20:
        return dict([*value.items()][:1])
    return value
