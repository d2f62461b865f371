"""The steps from an empty database to the first SIT. Each is read from the records, so none is ticked by hand."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from dispatch.models import Resource
from incidents.models import Incident
from office.models import Center, LevelChange, User
from office.rules.roles import CENTER_STAFF, Action
from office.selectors.levels import level_in_force
from office.web.links import reverse
from reporting.models import SitReport


@dataclass(frozen=True)
class Way:
    label: str
    link: str
    action: Action


@dataclass(frozen=True)
class Step:
    key: str
    title: str
    why: str
    is_done: bool
    ways: tuple[Way, ...]  # the usual one first


def has_first_sit() -> bool:
    return SitReport.objects.exists()


def first_run_steps(at: datetime) -> list[Step]:
    return [
        Step(
            "people",
            "Add your people",
            "Each gets a role. A dispatcher or center manager also gets the centers where they work.",
            User.objects.filter(role__in=CENTER_STAFF).exists(),
            (
                Way("Add people", reverse("admin:office_user_add_several"), Action.ADMINISTER),
                Way("Add one person", reverse("admin:office_user_add"), Action.ADMINISTER),
            ),
        ),
        Step(
            "centers",
            "Set up a center",
            "Give it a mailbox for its alerts. If a CAD numbers its fires too, set a first number above the CAD's.",
            Center.objects.filter(~Q(email="") | Q(first_number__gt=1)).exists(),
            (
                Way("Edit the centers", reverse("admin:office_center_changelist"), Action.EDIT_UNITS),
                Way("Check the unit IDs", reverse("admin:office_unit_changelist"), Action.EDIT_UNITS),
            ),
        ),
        Step(
            "resources",
            "List your resources",
            "Import the spreadsheet that you keep. Ordering, drawdown and the 209 all draw on this list.",
            Resource.objects.exists(),
            (
                Way("Import a spreadsheet", reverse("resource-import"), Action.ORDER_RESOURCES),
                Way("Add a resource", reverse("resource-new"), Action.ORDER_RESOURCES),
            ),
        ),
        Step(
            "fires",
            "Bring in this year's fires",
            "A WFIGS export of the year to date gives the SIT its totals, and the board the 209s that are owed.",
            Incident.objects.exists(),
            (
                Way("Import a WFIGS export", reverse("imports"), Action.IMPORT_INCIDENTS),
                Way("Enter a new start", reverse("incident-new"), Action.EDIT_INCIDENTS),
            ),
        ),
        Step(
            "level",
            "Declare the level in force",
            "It stands at the top of every page, and sets drawdown and which briefings go out.",
            level_in_force(LevelChange.Scope.AREA, at) is not None,
            (Way("Declare a level", reverse("level-set"), Action.SET_LEVEL),),
        ),
        Step(
            "sit",
            "Submit the first SIT",
            "It fills itself from the fires. Choose a center, check its figures and submit.",
            has_first_sit(),
            (Way("Choose a center", reverse("sit-overview"), Action.FILE_SIT),),
        ),
    ]
