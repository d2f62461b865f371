"""No request to the API answers 500, and none that is accepted breaks what is read afterwards."""

from contextlib import suppress
from dataclasses import replace

import pytest
from hypothesis import Phase, given
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.core import NOT_SET

from tests.fuzz import odd
from tests.fuzz.effort import fuzzed
from tests.fuzz.operations import Operations


@pytest.fixture
def operations(run):
    return Operations(run)


def test_the_sound_requests_are_accepted(run, operations):
    refused = {}
    writes = [label for label in operations.labels if not label.startswith("GET")]
    for label in run.some(writes, 15, len(writes)):
        with operations.ready(label) as sound:
            if (answer := run.send(sound)).status_code >= 300:
                refused[label] = answer.text[:300]
    assert refused == {}, "Give each a request that is accepted, in sound.py"


def generated(operation, mode):
    cases = []

    @fuzzed(3, 8, phases=[Phase.generate])
    @given(operation.as_strategy(mode))
    def gather(case):
        cases.append(case)

    with suppress(Unsatisfiable):  # it takes nothing that could be wrong
        gather()
    return cases


def calls_from(case, sound, run):
    """As schemathesis made it, on a real record; and the sound request with a few of its values."""
    body = None if case.body is NOT_SET else case.body
    is_form = isinstance(body, dict) and "json" not in case.media_type
    query = case.query if isinstance(case.query, dict) else {}
    headers = {name: str(value) for name, value in case.headers.items() if name == "Idempotency-Key"}
    yield replace(sound, query=query, body=body, is_form=is_form, headers=headers | sound.headers)
    if sound.method == "GET" and query:
        yield replace(sound, query=sound.query | dict(run.some(query.items(), 1, 2)))
    elif isinstance(body, dict) and body:
        yield replace(sound, body=sound.body | dict(run.some(body.items(), 1, 2)))
    if case.path_parameters and run.random.random() < 0.2:
        yield replace(sound, path=case.formatted_path)


def test_what_schemathesis_makes_of_the_schema_answers_no_500(run, operations):
    for label in run.some(operations.labels, 15, len(operations.labels)):
        operation = operations.of_schemathesis(label)
        cases = [case for mode in GenerationMode for case in generated(operation, mode)]
        with operations.ready(label) as sound:
            run.attempt_all(label, [call for case in cases for call in calls_from(case, sound, run)])
    run.check()


def with_one_odd_value(sound, fields, run):
    for path in run.some(odd.places_in(fields), 3, 100):
        suited = odd.suited_to(path[-1], odd.value_at(fields, path))
        for value in [*run.some(suited, 1, 3), *run.some(odd.SHARPEST, 1, 2), *run.some(odd.JSON, 1, 2)]:
            changed = {path[0]: odd.with_value(fields, path, value)[path[0]]}
            if sound.method == "GET":
                yield replace(sound, query=sound.query | changed)
            else:
                yield replace(
                    sound, body=sound.body | changed, is_form=sound.is_form or run.random.random() < 0.1
                )


def with_an_odd_name_or_header(sound, run):
    if sound.method != "GET":
        name, header = (run.random.choice(odd.SHARPEST) for _ in range(2))
        yield replace(sound, body=sound.body | {name: name}, headers=sound.headers | {"Idempotency-Key": "1"})
        yield replace(sound, headers={"If-Match": header.encode("latin-1", "replace").decode("latin-1")})


def test_an_odd_value_in_a_sound_request_answers_no_500(run, operations):
    for label in run.some(operations.labels, 15, len(operations.labels)):
        with operations.ready(label) as sound:
            spoiled = with_one_odd_value(sound, operations.fields(label, sound), run)
            run.attempt_all(label, [*spoiled, *with_an_odd_name_or_header(sound, run)])
    run.check()
