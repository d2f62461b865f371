"""What live.js needs of every page that stays live. The browser tests try the script itself."""

import re
from collections import Counter
from itertools import takewhile
from pathlib import Path

import pytest

from office.selectors.writes import change_count
from tests.failures.walk import desk_routes, is_live
from tests.forms import parsed

pytestmark = pytest.mark.failure("stale-board", "disturbed-page", "wrong-row")

IN_EVERY_PAGE = {"level-news", "scheduler"}


def test_every_live_page_follows_each_write_and_names_the_rows_that_can_be_acted_on(
    full_office, chief, faults
):
    routes = [
        route for route in desk_routes() if is_live(route) and route.name != "status"
    ]  # the top bar alone
    for route in routes:
        with faults.at(route.name):
            address = route.address(full_office)
            answer = chief.get(address)
            assert answer["ETag"].startswith(f'"{change_count()}-')
            assert chief.get(address, headers={"If-None-Match": answer["ETag"]}).status_code == 304
            page = parsed(answer)
            ids = Counter(each.attrs["id"] for each in page.find() if "id" in each.attrs)
            assert [name for name, count in ids.items() if count > 1] == []
            assert ids["stale"], "it cannot say that it is stale"
            parts = {
                each.attrs["id"]: each for each in next(page.find("main")).find() if "data-live" in each.attrs
            }
            assert parts.keys() - IN_EVERY_PAGE, "nothing on it is updated"
            for name, part in parts.items():
                assert not any(map(_takes_typing, part.find())), (
                    f"an update of #{name} would wipe what is typed"
                )
                loose = [
                    each.attrs
                    for each in part.find("a", "button", "input", "summary")
                    if _is_loose(each, part)
                ]
                assert not loose, (
                    f"a row of #{name} has no id, so the focus would pass to another record: {loose[0]}"
                )
    faults.check()
    assert routes


def _takes_typing(element):
    is_box = element.tag == "input" and element.attrs.get("type") not in ("hidden", "checkbox")
    return is_box or element.tag in ("textarea", "select")


def _is_loose(control, part):
    around = list(takewhile(lambda each: each is not part, control.around()))
    row = next((each for each in around if each.tag in ("tr", "li")), None)
    if not row or "id" in row.attrs or row.parent.tag == "thead":
        return False
    heading = row.children[0]
    is_one_fact = heading.tag == "th" and not heading.children  # of the page's own record
    return not (is_one_fact and control.tag == "a" and not {"class", "data-dialog"} & control.attrs.keys())


def test_no_row_is_named_by_its_place_in_the_list():
    templates = list((Path(__file__).parents[2] / "templates").rglob("*.html"))
    assert templates
    assert [
        each.name for each in templates if re.search(r'<(tr|li) [^>]*id="[^"]*forloop', each.read_text())
    ] == []
