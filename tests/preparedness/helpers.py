import json
import re
from datetime import date

from django.utils import timezone

from office.rules.times import local_day
from office.selectors.area import current_area
from preparedness.models import Worksheet, WorksheetSettings
from preparedness.selectors.worksheets import todays_worksheet
from preparedness.services.declaring import declare_level
from preparedness.services.grids import save_grid
from preparedness.services.worksheets import type_counts

INPUTS = (
    "erc_above_90", "erc_80_to_90", "critically_dry", "fine_fuel", "drought", "trigger_days", "trigger_psas",
    "broadcast_rx", "planned_events", "type3_incidents", "teams", "complex_teams", "fires",
)  # fmt: skip
ZEROS = dict.fromkeys(INPUTS, 0)
EXAMPLE = dict(zip(INPUTS, (12, 11, 8, 5, 3, 2, 7, 1, 1, 2, 2, 1, 25), strict=True))
PSAS = [f"GB{number:02}" for number in range(1, 36)]
POINTS_AT = {1: 20, 2: 45, 3: 70, 4: 100, 5: 130}
JULY_22 = date(2026, 7, 22)
PAGE = "/preparedness/2026-07-22/"


def worth(points):
    """Counts that come to so many points. All zeros score 6, a team 10, a Type 3 incident 2 and a burn 1."""
    teams, rest = divmod(points - 6, 10)
    return ZEROS | {"teams": teams, "type3_incidents": rest // 2, "broadcast_rx": rest % 2}


def office_starts(day, **settings):
    WorksheetSettings.objects.update(first_day=day, **settings)


def today():
    return local_day(timezone.now(), current_area().zone)


def sheet():
    """Today's, as the records stand."""
    return todays_worksheet(timezone.now()).sheet


def stored():
    return Worksheet.objects.get(day=today())


def behind(key):
    return sorted(record.name for record in todays_worksheet(timezone.now()).records_of(key))


def indicate(level, **counts):
    return type_counts(by=None, counts=worth(POINTS_AT[level]) | counts, reason="As on paper", is_meant=True)


def declare(level, **details):
    return declare_level(
        by=None, level=level, **{"concurred_by": "The chair", "reason": "Lightning", **details}
    )


def enter_conditions(day=None, **rows):
    """Every PSA is moist, except as given."""
    moist = {"erc_percentile": 40, "critically_dry": False, "fine_fuel": False, "drought": False}
    cells = {psa: moist | rows.get(psa, {}) for psa in PSAS}
    return save_grid(by=None, kind="conditions", day=day or today(), cells=cells)


def enter_forecast(day=None, **rows):
    """Each row is its seven cells, like "M M DL M M M M"."""
    day = day or today()
    days = [date.fromordinal(day.toordinal() + ahead).isoformat() for ahead in range(7)]
    cells = {psa: dict(zip(days, rows.get(psa, "M " * 7).split(), strict=True)) for psa in PSAS}
    return save_grid(by=None, kind="forecast", day=day, cells=cells)


def as_shown(page):
    """By input: the column that is ringed, and the points."""
    rows = re.findall(r'<tr id="line-(\w+)">.*?(?:<mark>(.*?)</mark>.*?)?points">(.*?)</td>', page.text, re.S)
    return {key: (ringed, points) for key, ringed, points in rows if key in INPUTS}


def topology(**changes):
    """GB01 as a square of one degree, in two arcs of steps. The second is used backwards."""
    shape = {"type": "Polygon", "arcs": [[0, -2]], "properties": {"PSANationalCode": "GB01"}}
    whole = {
        "type": "Topology",
        "transform": {"scale": [0.5, 0.25], "translate": [-116, 44]},
        "arcs": [[[0, 0], [2, 0], [0, 4]], [[0, 0], [0, 4], [2, 0]]],
        "objects": {"psas": {"type": "GeometryCollection", "geometries": [shape]}},
    }
    return json.dumps(whole | changes).encode()
