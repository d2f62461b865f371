"""The board and the wall display, with more due than fits on a screen."""

from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gacc.selectors.due_bands import Urgency, bands_of
from gacc.selectors.due_lines import DueLine
from incidents.models import Incident
from incidents.services.accidents import record_accident
from office.rules.obligations import Deadline, Obligation
from office.rules.roles import Action
from office.templatetags.desk import due_time
from tests.helpers import load, person, row, t, words
from tests.reporting.helpers import office_starts, sit

NOW = t("2026-07-22 17:10-06")
LINE = st.tuples(
    st.sampled_from(["ics209", "fuel", "of_a_new_kind"]),
    st.integers(-600, 2000),
    st.booleans(),
    st.booleans(),
)


def line(number, kind="ics209", minutes=300, may_answer=True, is_at_once=False):
    deadline = Deadline(NOW + timedelta(minutes=minutes))
    duty = Obligation(
        str(number),
        kind,
        "UT-NUC",
        NOW.tzinfo,
        "A duty",
        (),
        deadline,
        "",
        "",
        "",
        Action.READ,
        is_at_once=is_at_once,
    )
    return DueLine(duty, is_late=minutes < 0, is_soon=minutes <= 60, may_answer=may_answer)


def laid_out(bands):
    return {band.urgency: [len(group.lines) for group in band.groups] for band in bands}


def test_up_to_25_lines_are_a_plain_list():
    assert laid_out(bands_of([line(n) for n in range(25)], NOW)) == {None: [1] * 25}
    assert laid_out(bands_of([line(n) for n in range(26)], NOW)) == {Urgency.THIS_SHIFT: [26]}


def test_the_bands_part_at_the_deadline_the_warning_and_twelve_hours():
    lines = [line(n, minutes=minutes) for n, minutes in enumerate([-1, 0, 60, 61, 720, 720, 721])]
    assert laid_out(bands_of(lines, NOW, most_plain=0)) == {
        Urgency.LATE: [1],
        Urgency.SOON: [1, 1],
        Urgency.THIS_SHIFT: [3],
        Urgency.LATER: [1],
    }


def test_what_others_answer_goes_last_unless_the_reader_answers_nothing():
    theirs = [line(n, minutes=-5, may_answer=False) for n in range(30)]
    assert list(laid_out(bands_of([*theirs, line(30)], NOW))) == [Urgency.THIS_SHIFT, Urgency.NOT_OURS]
    assert list(laid_out(bands_of(theirs, NOW))) == [Urgency.LATE]


@given(st.lists(LINE, max_size=40))
def test_every_line_is_shown_once_and_no_call_is_inside_a_group(drawn):
    lines = [line(number, *facts) for number, facts in enumerate(drawn)]
    groups = [group for band in bands_of(lines, NOW, most_plain=0) for group in band.groups]
    assert sorted(int(each.obligation.key) for group in groups for each in group.lines) == list(
        range(len(lines))
    )
    calls = [each for each in lines if each.obligation.is_at_once]
    assert [group.lines for group in groups[: len(calls)]] == [[each] for each in calls]
    assert all(group.name for group in groups)


@pytest.fixture
def two_hundred(office, evening, tmp_path):
    """150 fires owe a 209 and 50 their fuel, all by 1800."""
    today = "2026-07-22T15:00:00Z"
    sizes = ["400"] * 150 + ["150"] * 50
    load(
        tmp_path, [row(n, IncidentSize=size, FireDiscoveryDateTime=today) for n, size in enumerate(sizes, 1)]
    )


def test_two_hundred_lines_are_two_groups_and_each_keeps_its_button(two_hundred, desk):
    page = desk.get("/")
    assert "Due 200 Due soon 200 50 min 209s 150 Sage 1, Sage 10," in words(page)
    assert "Fuels to set 50" in words(page)
    assert (page.text.count('<summary class="due-line'), page.text.count('aria-label="File: ')) == (2, 150)


def test_the_wall_shows_eleven_rows_and_counts_the_rest(two_hundred, pages):
    for each in Incident.objects.filter(acres=400)[:10]:
        record_accident(by=None, incident_id=each.pk, kind="entrapment")
    seen = [pages(person(role, "UT-NUC")).get("/wall/?center=UT-NUC") for role in ("viewer", "dispatcher")]
    assert words(seen[0]) == words(seen[1])
    assert words(seen[0]).count("Call the GACC") == 10
    assert "209s 150" in words(seen[0])
    assert "And 60 more on the board" in words(seen[0])  # the fuels, and ten reports to NICC
    assert 'class="btn' not in seen[1].text


def test_the_line_of_many_sits_says_who_missed_a_day_and_when_the_last_is_due(office, evening, pages):
    office_starts("2026-07-22")
    sit("UT-NUC")
    evening.move_to(t("2026-07-23 07:00-06"))
    board = words(pages(person("intel_coordinator")).get("/"))
    assert "SIT, 15 centers" in board
    assert "All missed a day or more. The last is due at 1700 PDT." in board


@pytest.mark.parametrize(
    ("minutes", "shown"), [(409, "2359"), (410, "2400"), (411, "Thu 0001"), (1850, "Thu 2400")]
)
def test_a_deadline_at_midnight_is_2400_of_the_day_that_it_ends(minutes, shown):
    assert due_time(line(1, minutes=minutes).obligation, NOW).startswith(shown)


def test_a_long_group_of_many_centers_is_counted_by_center(office, evening, pages, tmp_path):
    load(tmp_path, [row(n, DispatchCenterID="UTNUC" if n > 6 else "UTMFC") for n in range(1, 27)])
    assert "209s 26 UT-NUC (20), UT-MFC (6)" in words(pages(person("intel_coordinator")).get("/"))
