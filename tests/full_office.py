"""An office with a record of every kind that a route needs: the demo day, and what it lacks.

The records that routes are filled from belong to UT-NUC, and to its fire Cedar Saddle, which `team` works on.
It is built once in a run, by whichever worker first needs it, and its rows are copied after that.
"""

import pickle
import uuid
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from django.apps import apps
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management.color import no_style
from django.db import connection
from django.utils import timezone

from dispatch import models as dispatch
from dispatch.services import extensions, neighborhood, resource_uploads
from dispatch.services.loans import lend
from dispatch.services.resources import add_member
from dispatch.services.rotation import set_rotation
from dispatch.services.travel import record_step
from gacc.demo.day import build_demo
from gacc.demo.reports import file_209
from gacc.tasks import every_minute
from incidents import models as incidents
from incidents.services import import_jobs
from incidents.services.accidents import record_accident
from incidents.services.borders import declare_border_fire
from incidents.services.charges import add_charge_code
from incidents.services.log import add_log_entry
from incidents.services.teams import set_team_accounts
from office import models as office
from office.services.people import issue_token
from preparedness import models as preparedness
from preparedness.services.activations import activate, add_seat
from reporting import models as reporting
from reporting.ics209.services.drafts import save_draft
from reporting.ics209.services.marks import add_mark
from reporting.priorities.services import keep_ranking
from reporting.sit.services.frequency import switch_frequency
from tests.areas import inserts, replay
from tests.helpers import change, csv_text, fire, grouped, load, merged, row

CENTER = "UT-NUC"


def load_full_office(shared_folder):
    """Gives the key of one record of each kind, by the names that tests/routes.py uses.

    The people are the demo's: `admin`, `nuc`, `team` and the rest of gacc/demo/people.py.
    """
    kept = shared_folder / "full-office.pickle"
    if not kept.exists():
        keys = _build()
        draft = kept.with_suffix(f".{uuid.uuid4()}")
        draft.write_bytes(pickle.dumps((keys, list(inserts()), _uploads())))
        draft.replace(kept)
        return keys
    keys, statements, uploads = pickle.loads(kept.read_bytes())
    replay(statements)
    # Another worker's database may have made these rows, so ours has yet to count past them.
    models = apps.get_models(include_auto_created=True)
    replay((statement,) for statement in connection.ops.sequence_reset_sql(no_style(), list(models)))
    for name, content in uploads.items():
        (settings.MEDIA_ROOT / name).parent.mkdir(parents=True, exist_ok=True)
        (settings.MEDIA_ROOT / name).write_bytes(content)
    return keys


def _uploads():
    root = settings.MEDIA_ROOT
    return {path.relative_to(root): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def _build():
    build_demo()
    people = office.User.objects.in_bulk(field_name="username")
    center = office.Center.objects.get(code=CENTER)
    cedar = incidents.Incident.objects.get(name="Cedar Saddle")
    set_team_accounts(by=None, incident_id=cedar.pk, accounts=[people["team"]])
    records = {
        **_incidents(cedar, people),
        **_orders(cedar, center, people),
        **_reports(cedar, center, people),
        **_preparedness(center),
    }
    every_minute()
    issue_token(by=None, user=people["admin"], label="A script")
    records |= {
        "token": people["admin"].tokens.get(),
        "alert": office.Alert.objects.filter(center=center).first(),
        "unit request": office.UnitRequest.objects.get(),
    }
    return {name: getattr(record, "pk", record) for name, record in records.items()}


def _incidents(cedar, people):
    pk, admin = cedar.pk, people["admin"]
    with TemporaryDirectory() as folder:
        load(Path(folder), [row()])
        change(incidents.Incident.objects.get(name="Sage 1"), acres=20)
        load(Path(folder), [row(ModifiedOnDateTime_dt="2026-07-22T17:00:00Z", IncidentSize="15")])
    rows = csv_text([row(2), row(3, IncidentSize="many")]).encode()
    job = import_jobs.upload_export(by=admin, file=SimpleUploadedFile("export.csv", rows))
    import_jobs.work_on(job.pk)
    add_log_entry(by=people["nuc"], incident_id=pk, text="Spot fire across the road")
    add_charge_code(by=None, incident_id=pk, code=f"P4{cedar.fire_code} 0419")
    members = [fire(name, acres=3) for name in ("Sinter", "Soda", "Tufa")]
    return {
        "incident": cedar,
        "complex": grouped(*members),
        "member": members[0],
        "merge": merged(fire("Ophir", acres=9), fire("Mercur", acres=2)),
        "log entry": cedar.log.latest("pk"),
        "accident": record_accident(by=None, incident_id=pk, kind="entrapment", people=1),
        "border fire": declare_border_fire(
            by=None, incident_id=pk, neighbor_gacc="RMCC", ordering_point=CENTER
        ),
        "charge code": incidents.ChargeCode.objects.get(incident=cedar),
        "charge activity": incidents.ChargeActivity.objects.first(),
        "duplicate": (pair := incidents.DuplicatePair.objects.earliest("pk")),
        "kept": pair.second_id,  # so that the one given up is UT-NUC's
        "difference": incidents.ImportDifference.objects.earliest("pk"),
        "import": job,
    }


def _orders(cedar, center, people):
    crew = dispatch.Resource.objects.get(name="Oquirrh IHC")
    out = dispatch.Assignment.objects.get(resource=crew)
    record_step(by=None, assignment_id=out.pk, status="on_scene")
    add_member(by=None, resource_id=crew.pk, name="Lead sawyer", position="FAL1")
    extension, _ = extensions.ask_extension(
        by=None,
        assignment_id=out.pk,
        length=21,
        reason="objectives",
        justification="Mop-up will take another week.",
        asked_by="Operations section chief",
    )
    change(cedar, organization="type3_team")
    borrower = incidents.Incident.objects.get(name="Sawmill Bench")
    teams = dispatch.ResourceType.objects.get(pk="CIMT")
    set_rotation(by=None, type=teams, teams=[dispatch.Resource.objects.get(name="Great Basin Team 1").pk])
    sheet = SimpleUploadedFile("resources.csv", b"Name,Type,Center\nE-4999,ENG4,UT-NUC\n")
    return {
        "resource": crew,
        "resource type": "ENG4",
        "team type": teams,
        "roster member": dispatch.RosterMember.objects.filter(resource=crew).latest("pk"),
        "status check": dispatch.StatusCheck.objects.first(),
        "upload": resource_uploads.upload_sheet(by=people["admin"], file=sheet, center=center).key,
        "request": cedar.requests.get(number="O-1"),
        "assignment": out,
        "travel leg": dispatch.TravelLeg.objects.filter(assignment=out).first(),
        "extension": extension,
        "shift": dispatch.Shift.objects.filter(resource__center=center).first(),
        "notice": dispatch.Notice.objects.filter(answered_at=None).first(),
        "loan": lend(by=None, assignment_id=out.pk, to_incident_id=borrower.pk)[0],
        "surge package": dispatch.SurgePackage.objects.get(),
        "withdrawal": neighborhood.withdraw(
            by=None, center=center, ends_at=timezone.now() + timedelta(days=1), reason="Lightning"
        ),
        "agreement": neighborhood.save_agreement(
            by=None,
            center=center,
            outside_center="WY-CPC",
            other_gacc="RMCC",
            document="An invented agreement",
            first_date=timezone.now().date() - timedelta(days=30),
        ),
        "special route": dispatch.SpecialRoute.objects.first(),
        "local drawdown": dispatch.LocalDrawdown.objects.get(),
        "zone": (zone := dispatch.ResponseZone.objects.get(name="West Desert")),
        "run card": dispatch.RunCard.objects.filter(zone=zone).first(),
        "run card sending": dispatch.RunCardSending.objects.get(),
    }


def _reports(cedar, center, people):
    file_209(cedar, by=people["nuc"], at=timezone.now())
    report = cedar.ics209_reports.latest("pk")
    switch_frequency(by=None, frequency="daily")
    return {
        "209": report,
        "209 draft": save_draft(
            by=people["nuc"], incident_id=cedar.pk, entries={"remarks": "Quiet"}
        ).draft.report,
        "209 filing": cedar.filings.latest("pk"),
        "209 mark": add_mark(by=None, incident_id=cedar.pk, kind="significant"),
        "sit": reporting.SitReport.objects.get(center=center),
        "sit line": reporting.SitLine.objects.first(),
        "sit frequency": reporting.FrequencyChange.objects.get(),
        "planned burn": reporting.PlannedBurn.objects.get(),
        "ranking": keep_ranking(by=people["nuc"], center=center, version=0, order=None, scores={}),
        "briefing": reporting.Briefing.objects.first(),
    }


def _preparedness(center):
    activation = activate(by=None, kind="expanded", center=center)
    grids = preparedness.PsaGrid.objects.order_by("day")
    return {
        "worksheet": preparedness.Worksheet.objects.latest("day"),
        "level": office.LevelChange.objects.latest("pk"),
        "declaration": preparedness.Declaration.objects.latest("pk"),
        "level action": preparedness.ActionTaken.objects.latest("pk").action_id,
        "psa": preparedness.Psa.objects.first(),
        "conditions": grids.filter(kind="conditions").last(),
        "forecast": grids.filter(kind="forecast").last(),
        "outlook": preparedness.Outlook.objects.first(),
        "planned event": preparedness.PlannedEvent.objects.get(),
        "activation": activation,
        "seat": add_seat(by=None, activation=activation, position="Supervisory dispatcher", name="On order"),
    }
