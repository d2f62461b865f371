from collections import Counter

import pytest

from dispatch.models import Resource
from gacc.demo.day import build_demo
from gacc.obligations import obligations_at
from incidents.models import Incident
from incidents.selectors.review import open_pairs
from preparedness.models import Worksheet
from tests.helpers import t


@pytest.mark.django_db
@pytest.mark.parametrize(
    "now",
    [
        "2026-07-22 00:05-06",
        *(
            pytest.param(now, marks=pytest.mark.variant)
            for now in ("2026-03-09 09:00-06", "2026-11-01 17:40-07", "2027-01-01 23:50-07")
        ),
    ],
)
def test_the_demo_has_every_kind_of_line_at_any_hour(evening, now):
    evening.move_to(t(now))
    build_demo()
    lines = obligations_at(t(now))
    of_orders = {
        "request",
        "notice",
        "arrival",
        "mutual_aid",
        "nicc",
        "fire_code",
        "release",
        "status_check",
        "loan",
        "surge",
        "last_day",
        "extension",
        "work_rest",
        "home_days_off",
    }
    assert of_orders <= {line.kind for line in lines}
    assert {line.title.split(",")[0] for line in lines if line.kind not in of_orders} == {
        "209 initial",
        "209 update",
        "209 final",
        "Which fuel",
        "SIT",
        "Border fire agreement",
        "Tell NICC: serious injury",
        "Initial report to NICC: entrapment",
        "Today's 7-day forecast",
        "Sign the preparedness worksheet",
        "Raise the level to 4",
        "Level 3's checklist",
        "Consider activating RIST",
    }
    assert Worksheet.objects.filter(signed_at__isnull=False, is_lower_bound=False).count() == 30
    assert Incident.objects.get(category="CX").members.count() == 3
    assert Incident.objects.get(name="Sheep Gulch").merged_into.acres == 1200
    assert str(open_pairs().get()) == "Pilot Spring and State Line"
    assert any(line.deadline.is_late(t(now)) for line in lines)
    assert {"Moab Crew 12, day 12", "Extension of Tintic IHC: waits on the home supervisor"} <= {
        line.title for line in lines
    }
    assert {each.name for each in Resource.objects.all() if each.is_resting} == {
        "Great Basin Team 1",
        "Cinder IHC",
    }
    hosted = {
        "CIMT": 6,
        "IMT3": 5,
        "CR1": 12,
        "CR2IA": 27,
        "SEAT": 12,
        "FWAT": 9,
        "HEL1": 8,
        "HEL2": 8,
        "JUMP": 6,
    }
    assert (
        Counter(Resource.objects.filter(outside_home="", type__in=hosted).values_list("type", flat=True))
        == hosted
    )
