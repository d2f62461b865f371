import datetime

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import dispatch.models.settings
import office.models.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
        ("office", "0002_cache_table"),
        ("office", "__first__"),
    ]

    operations = [
        migrations.CreateModel(
            name="DrawdownRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60, unique=True)),
                (
                    "types",
                    models.JSONField(
                        help_text="The codes of the types that it counts.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="To count each of these states apart.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                ("hosted", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "level_1",
                    models.CharField(
                        blank=True,
                        help_text="A leading number is the least to keep available, as in 2 - 5. Words alone set none.",
                        max_length=40,
                    ),
                ),
                ("level_2", models.CharField(blank=True, max_length=40)),
                ("level_3", models.CharField(blank=True, max_length=40)),
                ("level_4", models.CharField(blank=True, max_length=40)),
                ("level_5", models.CharField(blank=True, max_length=40)),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ResourceType",
            fields=[
                (
                    "code",
                    models.CharField(
                        max_length=8,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9]+$", "Use capital letters and digits."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "catalog",
                    models.CharField(
                        choices=[
                            ("A", "Aircraft"),
                            ("C", "Crews"),
                            ("E", "Equipment"),
                            ("O", "Overhead"),
                            ("S", "Supplies"),
                        ],
                        max_length=1,
                    ),
                ),
                (
                    "other_names",
                    models.CharField(
                        blank=True,
                        help_text="As spreadsheets and 209s write it, with semicolons between.",
                        max_length=400,
                    ),
                ),
                ("head_count", models.PositiveSmallIntegerField(default=1, verbose_name="usual head count")),
                ("is_national", models.BooleanField(default=False, verbose_name="national")),
                (
                    "is_tactical",
                    models.BooleanField(
                        default=True,
                        help_text="The GACC can withdraw the neighborhood agreement for these.",
                        verbose_name="tactical",
                    ),
                ),
                ("is_smokejumper", models.BooleanField(default=False, verbose_name="smokejumpers")),
                (
                    "is_weight_exempt",
                    models.BooleanField(default=False, verbose_name="exempt from weight limits"),
                ),
                (
                    "organization",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("type5_ic", "Type 5 IC"),
                            ("type4_ic", "Type 4 IC"),
                            ("type3_ic", "Type 3 IC"),
                            ("type2_ic", "Type 2 IC"),
                            ("type1_ic", "Type 1 IC"),
                            ("type3_team", "Type 3 Team"),
                            ("type2_team", "Type 2 Team"),
                            ("type1_team", "Type 1 Team"),
                            ("cimt", "CIMT"),
                            ("nimo", "NIMO"),
                            ("area_command", "Area Command"),
                            ("unified_command", "Unified Command"),
                            ("sopl", "SOPL"),
                        ],
                        help_text="For a team: what its incident is then under.",
                        max_length=16,
                    ),
                ),
                (
                    "ics209_type",
                    models.CharField(
                        blank=True,
                        help_text="The SIT-209 code. Without one its people are overhead.",
                        max_length=8,
                        verbose_name="type on the 209",
                    ),
                ),
                (
                    "position",
                    models.PositiveSmallIntegerField(default=500, help_text="Lower comes first in lists."),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "ordering": ["position", "code"],
            },
        ),
        migrations.CreateModel(
            name="SpecialRoute",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80, unique=True)),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Whose incidents may use it. Empty is all.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                (
                    "through",
                    models.CharField(
                        help_text="A center's unit ID, or an outside party's ID or name.", max_length=60
                    ),
                ),
                (
                    "special_needs",
                    models.CharField(
                        blank=True, help_text="Added to each request's special needs.", max_length=200
                    ),
                ),
                ("tells_gacc", models.BooleanField(default=False, verbose_name="the GACC is told")),
                (
                    "follow_up",
                    models.CharField(
                        blank=True, help_text="A call or copy that is due after placing.", max_length=200
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="BorderAgreement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outside_center",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="adjoining center",
                    ),
                ),
                (
                    "other_gacc",
                    models.CharField(
                        choices=[
                            ("AICC", "Alaska"),
                            ("EACC", "Eastern"),
                            ("GBCC", "Great Basin"),
                            ("ONCC", "Northern California"),
                            ("NRCC", "Northern Rockies"),
                            ("NWCC", "Northwest"),
                            ("RMCC", "Rocky Mountain"),
                            ("SACC", "Southern"),
                            ("OSCC", "Southern California"),
                            ("SWCC", "Southwest"),
                            ("NICC", "National"),
                        ],
                        max_length=10,
                        verbose_name="its area",
                    ),
                ),
                (
                    "document",
                    models.CharField(
                        help_text="Its title, and where the signed copy is kept.", max_length=255
                    ),
                ),
                ("first_date", models.DateField(verbose_name="first day")),
                ("last_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.center"
                    ),
                ),
            ],
            options={
                "ordering": ["center__code", "outside_center", "id"],
            },
        ),
        migrations.CreateModel(
            name="DispatchSettings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "status_time",
                    models.TimeField(
                        default=datetime.time(10, 0),
                        help_text="Initial attack resources are confirmed by this hour, the center's time.",
                    ),
                ),
                (
                    "start_grace_minutes",
                    models.PositiveSmallIntegerField(
                        default=30, help_text="Or this long after a later start time."
                    ),
                ),
                (
                    "notice_minutes",
                    models.PositiveSmallIntegerField(
                        default=15, help_text="How soon the GACC must hear of a national resource."
                    ),
                ),
                ("nicc_hours", models.PositiveSmallIntegerField(default=48, verbose_name="NICC hours")),
                (
                    "mutual_aid_hours",
                    models.PositiveSmallIntegerField(
                        default=24,
                        help_text="How long initial attack stays across a boundary without a formal order.",
                    ),
                ),
                ("release_notice_hours", models.PositiveSmallIntegerField(default=24)),
                (
                    "release_notice_from_level",
                    models.PositiveSmallIntegerField(
                        default=3, validators=[django.core.validators.MaxValueValidator(6)]
                    ),
                ),
                (
                    "withdrawal_from_level",
                    models.PositiveSmallIntegerField(
                        default=4,
                        help_text="From this level the GACC is asked whether to withdraw the neighborhood agreement.",
                        validators=[django.core.validators.MaxValueValidator(6)],
                    ),
                ),
                (
                    "arrival_margin_minutes",
                    models.PositiveSmallIntegerField(
                        default=30, help_text="How long past its ETA a resource is overdue."
                    ),
                ),
                (
                    "fire_code_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long initial attack may roll without a FireCode.",
                        verbose_name="FireCode minutes",
                    ),
                ),
                ("loan_hours", models.PositiveSmallIntegerField(default=72, verbose_name="lend/lease hours")),
                (
                    "subordinates_nest",
                    models.BooleanField(default=True, help_text="Whether E-1.1 may have an E-1.1.1."),
                ),
                (
                    "types_told_to_gacc",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="The GACC hears of every order for these.",
                        validators=[dispatch.models.settings.validate_codes],
                        verbose_name="types told to the GACC",
                    ),
                ),
            ],
            options={
                "verbose_name": "ordering rules",
                "verbose_name_plural": "ordering rules",
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_set_of_ordering_rules")
                ],
            },
        ),
        migrations.CreateModel(
            name="Resource",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "provider",
                    models.CharField(
                        choices=[
                            ("agency", "Agency"),
                            ("cooperator", "Cooperator"),
                            ("contract", "Contract"),
                            ("compact", "Compact"),
                        ],
                        default="agency",
                        max_length=10,
                    ),
                ),
                ("agency", models.CharField(blank=True, max_length=20)),
                (
                    "head_count",
                    models.PositiveSmallIntegerField(
                        default=1, validators=[django.core.validators.MaxValueValidator(500)]
                    ),
                ),
                (
                    "is_off_national_contract",
                    models.BooleanField(default=False, verbose_name="not on a national contract"),
                ),
                (
                    "outside_home",
                    models.CharField(blank=True, max_length=60, verbose_name="home outside the area"),
                ),
                (
                    "other_gacc",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AICC", "Alaska"),
                            ("EACC", "Eastern"),
                            ("GBCC", "Great Basin"),
                            ("ONCC", "Northern California"),
                            ("NRCC", "Northern Rockies"),
                            ("NWCC", "Northwest"),
                            ("RMCC", "Rocky Mountain"),
                            ("SACC", "Southern"),
                            ("OSCC", "Southern California"),
                            ("SWCC", "Southwest"),
                            ("NICC", "National"),
                        ],
                        max_length=10,
                        verbose_name="home area",
                    ),
                ),
                ("is_visitor", models.BooleanField(default=False)),
                ("is_initial_attack", models.BooleanField(default=False, verbose_name="initial attack")),
                ("start_time", models.TimeField(blank=True, null=True)),
                ("station", models.CharField(blank=True, max_length=120)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "equipment_pounds",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(30000)],
                        verbose_name="equipment (lb)",
                    ),
                ),
                ("remarks", models.TextField(blank=True, max_length=4000)),
                ("in_ready_reserve", models.BooleanField(default=False)),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                ("listed_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("available", "Available"),
                            ("unavailable", "Unavailable"),
                            ("committed", "Committed"),
                            ("en_route", "En route"),
                            ("on_scene", "On scene"),
                            ("returning", "Returning"),
                            ("in_quarters", "Back in quarters"),
                        ],
                        default="available",
                        max_length=12,
                    ),
                ),
                ("status_since", models.DateTimeField(default=django.utils.timezone.now)),
                ("status_note", models.CharField(blank=True, max_length=200)),
                ("confirmed_at", models.DateTimeField(blank=True, null=True)),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="resources",
                        to="office.center",
                        verbose_name="dispatched by",
                    ),
                ),
                (
                    "home_center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.center"
                    ),
                ),
                (
                    "home_unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="resources",
                        to="office.unit",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="resources",
                        to="dispatch.resourcetype",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        models.F("home_center"),
                        models.F("outside_home"),
                        name="resource_listed_once",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ResourceRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("number", models.CharField(max_length=40)),
                ("former_numbers", models.JSONField(blank=True, default=dict)),
                ("iroc_number", models.CharField(blank=True, max_length=40, verbose_name="IROC number")),
                ("handed_over_at", models.DateTimeField(blank=True, null=True)),
                (
                    "description",
                    models.CharField(blank=True, max_length=200, verbose_name="item or position"),
                ),
                (
                    "nfes_number",
                    models.CharField(
                        blank=True,
                        max_length=6,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4,6}$", "An NFES number has 4 to 6 digits, like 000606."
                            )
                        ],
                        verbose_name="NFES number",
                    ),
                ),
                (
                    "quantity",
                    models.PositiveIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(1000000),
                        ],
                    ),
                ),
                ("needed_at", models.DateTimeField(verbose_name="needed")),
                ("deliver_to", models.CharField(blank=True, max_length=255, verbose_name="report to")),
                ("special_needs", models.TextField(blank=True, max_length=2000)),
                ("charge_code", models.CharField(blank=True, max_length=60)),
                ("is_initial_attack", models.BooleanField(default=False, verbose_name="initial attack")),
                ("awaits_code", models.BooleanField(default=False)),
                ("named", models.CharField(blank=True, max_length=120, verbose_name="name request")),
                ("asks_neighbors", models.BooleanField(default=False, verbose_name="ask our neighbors too")),
                ("critical_need", models.CharField(blank=True, max_length=200)),
                ("frequencies", models.CharField(blank=True, max_length=500)),
                ("contacts", models.CharField(blank=True, max_length=500)),
                ("hazards", models.CharField(blank=True, max_length=500)),
                ("flight_restriction", models.CharField(blank=True, max_length=500)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("filled", "Filled"),
                            ("released", "Released"),
                            ("reassigned", "Reassigned"),
                            ("unfilled", "Unable to fill"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("came_through_gacc", models.BooleanField(default=False)),
                ("outside_party", models.CharField(blank=True, max_length=60)),
                ("came_back", models.CharField(blank=True, max_length=600)),
                ("stands_since", models.DateTimeField()),
                ("nicc_can_fill_at", models.DateTimeField(blank=True, null=True)),
                ("was_returned_by_nicc", models.BooleanField(default=False)),
                ("filled_with", models.CharField(blank=True, max_length=255)),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "holder",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="incidents.incident",
                    ),
                ),
                (
                    "moved_from",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="incidents.incident",
                    ),
                ),
                (
                    "ordering_center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.center"
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="subordinates",
                        to="dispatch.resourcerequest",
                    ),
                ),
                (
                    "replaces",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaced_by",
                        to="dispatch.resourcerequest",
                    ),
                ),
                (
                    "wanted",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.resource",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.resourcetype",
                    ),
                ),
                (
                    "route",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.specialroute",
                    ),
                ),
            ],
            options={
                "verbose_name": "request",
                "ordering": ["happened_at", "id"],
                "abstract": False,
                "indexes": [
                    models.Index(fields=["state", "holder", "needed_at"], name="open_requests"),
                    models.Index(
                        condition=models.Q(("awaits_code", True)),
                        fields=["incident"],
                        name="requests_awaiting_code",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("incident", "number"), name="request_number_once"),
                    models.UniqueConstraint(
                        condition=models.Q(("iroc_number", ""), _negated=True),
                        fields=("incident", "iroc_number"),
                        name="iroc_number_once",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Assignment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("mobilized_at", models.DateTimeField()),
                ("crossed_at", models.DateTimeField(blank=True, null=True)),
                ("adjoining_center", models.CharField(blank=True, max_length=7)),
                ("committed_at", models.DateTimeField()),
                ("departed_at", models.DateTimeField(blank=True, null=True)),
                ("arrived_at", models.DateTimeField(blank=True, null=True)),
                ("released_at", models.DateTimeField(blank=True, null=True)),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                ("release_planned_at", models.DateTimeField(blank=True, null=True)),
                ("release_told_at", models.DateTimeField(blank=True, null=True)),
                ("formal_order_asked_at", models.DateTimeField(blank=True, null=True)),
                ("commander_told", models.CharField(blank=True, max_length=120)),
                ("organization_before", models.CharField(blank=True, max_length=16)),
                (
                    "follows",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="followed_by",
                        to="dispatch.assignment",
                    ),
                ),
                (
                    "sending_center",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignments",
                        to="dispatch.resource",
                    ),
                ),
                (
                    "request",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assignment",
                        to="dispatch.resourcerequest",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("ended_at", None)),
                        fields=("resource",),
                        name="one_place_at_a_time",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("departed_at__gte", models.F("committed_at")),
                            ("arrived_at__gte", models.F("committed_at")),
                            ("released_at__gte", models.F("committed_at")),
                            ("ended_at__gte", models.F("released_at")),
                        ),
                        name="assignment_runs_forward",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("ended_at", None), ("released_at__isnull", False), _connector="OR"
                        ),
                        name="ended_assignment_is_released",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Loan",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("purpose", models.CharField(blank=True, max_length=200)),
                ("agreed_by", models.CharField(blank=True, max_length=200)),
                ("lent_at", models.DateTimeField(verbose_name="lent")),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
                ("how_ended", models.CharField(blank=True, max_length=60, verbose_name="how it ended")),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="loans",
                        to="dispatch.assignment",
                    ),
                ),
                (
                    "to_incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="incidents.incident",
                        verbose_name="lent to",
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="loans",
                        to="dispatch.resource",
                    ),
                ),
            ],
            options={
                "ordering": ["-lent_at", "-id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("ended_at", None)),
                        fields=("resource",),
                        name="one_loan_at_a_time",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("ended_at__gte", models.F("lent_at"))), name="loan_runs_forward"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="RequestStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("ordered", "Ordered"),
                            ("changed", "Changed"),
                            ("placed", "Placed"),
                            ("returned", "Returned"),
                            ("unable", "Unable to fill"),
                            ("recalled", "Recalled"),
                            ("filled", "Filled"),
                            ("moved", "Moved"),
                            ("released", "Released"),
                            ("reassigned", "Reassigned"),
                            ("cancelled", "Cancelled"),
                            ("noted", "Noted"),
                        ],
                        max_length=10,
                    ),
                ),
                ("text", models.TextField()),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="steps",
                        to="dispatch.resourcerequest",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("national", "National resource"),
                            ("smokejumpers", "Smokejumpers"),
                            ("release", "Release"),
                            ("follow_up", "Follow-up on a special route"),
                        ],
                        max_length=12,
                    ),
                ),
                ("text", models.TextField()),
                ("due_at", models.DateTimeField()),
                ("answered_at", models.DateTimeField(blank=True, null=True)),
                ("spoke_to", models.CharField(blank=True, max_length=120)),
                (
                    "answered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.center"
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="dispatch.resource",
                    ),
                ),
                (
                    "request",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="dispatch.resourcerequest",
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
                "indexes": [
                    models.Index(
                        condition=models.Q(("answered_at", None)),
                        fields=["due_at"],
                        name="unanswered_notices",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="LocalDrawdown",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "keep",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(500)]
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "center",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.resourcetype",
                    ),
                ),
            ],
            options={
                "ordering": ["center__code", "type__position"],
                "constraints": [models.UniqueConstraint(fields=("center", "type"), name="one_local_level")],
            },
        ),
        migrations.CreateModel(
            name="ResponseZone",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=60)),
                ("units", models.CharField(blank=True, max_length=400, verbose_name="protecting units")),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("is_active", models.BooleanField(default=True, verbose_name="in use")),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="response_zones",
                        to="office.center",
                    ),
                ),
            ],
            options={
                "ordering": ["center__code", "name"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        models.F("center"),
                        name="zone_named_once",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("latitude", None), ("longitude", None)),
                            models.Q(("latitude__isnull", False), ("longitude__isnull", False)),
                            _connector="OR",
                        ),
                        name="zone_point_is_whole",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="RosterMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                ("position", models.CharField(blank=True, max_length=40)),
                (
                    "body_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="body weight (lb)",
                    ),
                ),
                (
                    "pack_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="pack (lb)",
                    ),
                ),
                (
                    "web_gear_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="web gear (lb)",
                    ),
                ),
                (
                    "may_carry_extra",
                    models.BooleanField(default=False, verbose_name="may carry the team's extra weight"),
                ),
                ("joined_at", models.DateTimeField(verbose_name="joined")),
                ("left_at", models.DateTimeField(blank=True, null=True, verbose_name="left")),
                (
                    "resource",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="roster",
                        to="dispatch.resource",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="RunCard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "danger_level",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Low"), (2, "Moderate"), (3, "High"), (4, "Very high"), (5, "Extreme")]
                    ),
                ),
                ("sends", models.TextField(blank=True)),
                ("notify", models.TextField(blank=True, max_length=2000, verbose_name="whom to notify")),
                ("is_active", models.BooleanField(default=True, verbose_name="in use")),
                (
                    "zone",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cards",
                        to="dispatch.responsezone",
                    ),
                ),
            ],
            options={
                "ordering": ["zone_id", "danger_level"],
                "constraints": [
                    models.UniqueConstraint(fields=("zone", "danger_level"), name="one_card_a_level"),
                    models.CheckConstraint(
                        condition=models.Q(("danger_level__range", (1, 5))), name="danger_level_is_known"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="RunCardLine",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "count",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(20),
                        ],
                    ),
                ),
                (
                    "card",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="lines",
                        to="dispatch.runcard",
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.resource",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.resourcetype",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("count__gte", 1), ("resource", None), ("type__isnull", False)),
                            models.Q(("count", 1), ("resource__isnull", False), ("type", None)),
                            _connector="OR",
                        ),
                        name="line_is_a_type_or_a_resource",
                    ),
                    models.UniqueConstraint(fields=("card", "type"), name="type_once_on_a_card"),
                    models.UniqueConstraint(fields=("card", "resource"), name="resource_once_on_a_card"),
                ],
            },
        ),
        migrations.CreateModel(
            name="RunCardSending",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "danger_level",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Low"), (2, "Moderate"), (3, "High"), (4, "Very high"), (5, "Extreme")]
                    ),
                ),
                ("emailed", models.JSONField(default=list)),
                ("calls", models.JSONField(default=list)),
                (
                    "card",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="sendings",
                        to="dispatch.runcard",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="incidents.incident"
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="StatusChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("available", "Available"),
                            ("unavailable", "Unavailable"),
                            ("committed", "Committed"),
                            ("en_route", "En route"),
                            ("on_scene", "On scene"),
                            ("returning", "Returning"),
                            ("in_quarters", "Back in quarters"),
                        ],
                        max_length=12,
                    ),
                ),
                ("note", models.CharField(blank=True, max_length=200)),
                (
                    "assignment",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="dispatch.assignment",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="status_changes",
                        to="dispatch.resource",
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="StatusCheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("available", models.PositiveIntegerField()),
                ("unavailable", models.PositiveIntegerField()),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="status_checks",
                        to="office.center",
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SurgePackage",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                ("objective", models.CharField(blank=True, max_length=500)),
                ("released_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("name"),
                        condition=models.Q(("released_at", None)),
                        name="package_named_once",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SurgeMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_released", models.BooleanField(default=False)),
                (
                    "resource",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="dispatch.resource"
                    ),
                ),
                (
                    "package",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="members",
                        to="dispatch.surgepackage",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("is_released", False)),
                        fields=("resource",),
                        name="one_package_at_a_time",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="SurgeStep",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("text", models.TextField()),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "package",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="steps",
                        to="dispatch.surgepackage",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="SurgeStop",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("position", models.PositiveSmallIntegerField()),
                ("days", models.PositiveSmallIntegerField()),
                ("began_at", models.DateTimeField(blank=True, null=True)),
                ("ended_at", models.DateTimeField(blank=True, null=True)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="incidents.incident"
                    ),
                ),
                (
                    "package",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="stops",
                        to="dispatch.surgepackage",
                    ),
                ),
            ],
            options={
                "ordering": ["position"],
                "constraints": [
                    models.UniqueConstraint(fields=("package", "position"), name="stops_in_one_order"),
                    models.UniqueConstraint(
                        condition=models.Q(("began_at__isnull", False), ("ended_at", None)),
                        fields=("package",),
                        name="one_stop_at_a_time",
                    ),
                    models.CheckConstraint(condition=models.Q(("days__gte", 1)), name="stop_lasts_a_day"),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("ended_at", None),
                            models.Q(("began_at__isnull", False), ("ended_at__gte", models.F("began_at"))),
                            _connector="OR",
                        ),
                        name="stop_runs_forward",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="TravelLeg",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("is_homeward", models.BooleanField(default=False, verbose_name="homeward")),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("ground", "Own or agency vehicle"),
                            ("bus", "Commercial bus"),
                            ("airline", "Airline"),
                            ("aircraft", "Agency or contract aircraft"),
                        ],
                        default="ground",
                        max_length=8,
                    ),
                ),
                ("carrier", models.CharField(blank=True, max_length=120, verbose_name="carrier and flight")),
                ("origin", models.CharField(blank=True, max_length=120, verbose_name="from")),
                ("destination", models.CharField(blank=True, max_length=120, verbose_name="to")),
                ("etd", models.DateTimeField(verbose_name="ETD")),
                ("eta", models.DateTimeField(verbose_name="ETA")),
                (
                    "etd_time_zone",
                    models.CharField(
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                        verbose_name="ETD zone",
                    ),
                ),
                (
                    "eta_time_zone",
                    models.CharField(
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                        verbose_name="ETA zone",
                    ),
                ),
                (
                    "is_first_reinforcement",
                    models.BooleanField(default=False, verbose_name="first reinforcements"),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="legs",
                        to="dispatch.assignment",
                    ),
                ),
            ],
            options={
                "ordering": ["etd", "id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("eta__gt", models.F("etd"))), name="leg_runs_forward"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("large_fires", "Large fire activity"),
                            ("level", "The preparedness level"),
                            ("mac", "MAC support is active"),
                        ],
                        max_length=12,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "group_approval",
                    models.CharField(
                        blank=True, max_length=120, verbose_name="coordinating group's approval"
                    ),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                ("asked_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_approved", models.BooleanField(blank=True, null=True, verbose_name="approved")),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                (
                    "asked_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("ends_at__gte", models.F("starts_at"))),
                        name="withdrawal_runs_forward",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("center", None), ("ends_at__isnull", False), _connector="OR"),
                        name="center_withdraws_for_a_time",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="LoanValidation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("day", models.DateField()),
                ("validated_by", models.CharField(max_length=120)),
                (
                    "entered_by",
                    models.ForeignKey(
                        blank=True,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "loan",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="validations",
                        to="dispatch.loan",
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
                "constraints": [models.UniqueConstraint(fields=("loan", "day"), name="one_validation_a_day")],
            },
        ),
        migrations.CreateModel(
            name="RequestCounter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("series", models.CharField(max_length=40)),
                ("last_issued", models.PositiveIntegerField(default=0)),
                (
                    "incident",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("incident", "series"), name="one_counter_a_series")
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalBorderAgreement",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "outside_center",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="adjoining center",
                    ),
                ),
                (
                    "other_gacc",
                    models.CharField(
                        choices=[
                            ("AICC", "Alaska"),
                            ("EACC", "Eastern"),
                            ("GBCC", "Great Basin"),
                            ("ONCC", "Northern California"),
                            ("NRCC", "Northern Rockies"),
                            ("NWCC", "Northwest"),
                            ("RMCC", "Rocky Mountain"),
                            ("SACC", "Southern"),
                            ("OSCC", "Southern California"),
                            ("SWCC", "Southwest"),
                            ("NICC", "National"),
                        ],
                        max_length=10,
                        verbose_name="its area",
                    ),
                ),
                (
                    "document",
                    models.CharField(
                        help_text="Its title, and where the signed copy is kept.", max_length=255
                    ),
                ),
                ("first_date", models.DateField(verbose_name="first day")),
                ("last_date", models.DateField(blank=True, null=True, verbose_name="last day")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical border agreement",
                "verbose_name_plural": "historical border agreements",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDispatchSettings",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "status_time",
                    models.TimeField(
                        default=datetime.time(10, 0),
                        help_text="Initial attack resources are confirmed by this hour, the center's time.",
                    ),
                ),
                (
                    "start_grace_minutes",
                    models.PositiveSmallIntegerField(
                        default=30, help_text="Or this long after a later start time."
                    ),
                ),
                (
                    "notice_minutes",
                    models.PositiveSmallIntegerField(
                        default=15, help_text="How soon the GACC must hear of a national resource."
                    ),
                ),
                ("nicc_hours", models.PositiveSmallIntegerField(default=48, verbose_name="NICC hours")),
                (
                    "mutual_aid_hours",
                    models.PositiveSmallIntegerField(
                        default=24,
                        help_text="How long initial attack stays across a boundary without a formal order.",
                    ),
                ),
                ("release_notice_hours", models.PositiveSmallIntegerField(default=24)),
                (
                    "release_notice_from_level",
                    models.PositiveSmallIntegerField(
                        default=3, validators=[django.core.validators.MaxValueValidator(6)]
                    ),
                ),
                (
                    "withdrawal_from_level",
                    models.PositiveSmallIntegerField(
                        default=4,
                        help_text="From this level the GACC is asked whether to withdraw the neighborhood agreement.",
                        validators=[django.core.validators.MaxValueValidator(6)],
                    ),
                ),
                (
                    "arrival_margin_minutes",
                    models.PositiveSmallIntegerField(
                        default=30, help_text="How long past its ETA a resource is overdue."
                    ),
                ),
                (
                    "fire_code_minutes",
                    models.PositiveSmallIntegerField(
                        default=60,
                        help_text="How long initial attack may roll without a FireCode.",
                        verbose_name="FireCode minutes",
                    ),
                ),
                ("loan_hours", models.PositiveSmallIntegerField(default=72, verbose_name="lend/lease hours")),
                (
                    "subordinates_nest",
                    models.BooleanField(default=True, help_text="Whether E-1.1 may have an E-1.1.1."),
                ),
                (
                    "types_told_to_gacc",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="The GACC hears of every order for these.",
                        validators=[dispatch.models.settings.validate_codes],
                        verbose_name="types told to the GACC",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical ordering rules",
                "verbose_name_plural": "historical ordering rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDrawdownRow",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=60)),
                (
                    "types",
                    models.JSONField(
                        help_text="The codes of the types that it counts.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="To count each of these states apart.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                ("hosted", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "level_1",
                    models.CharField(
                        blank=True,
                        help_text="A leading number is the least to keep available, as in 2 - 5. Words alone set none.",
                        max_length=40,
                    ),
                ),
                ("level_2", models.CharField(blank=True, max_length=40)),
                ("level_3", models.CharField(blank=True, max_length=40)),
                ("level_4", models.CharField(blank=True, max_length=40)),
                ("level_5", models.CharField(blank=True, max_length=40)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical drawdown row",
                "verbose_name_plural": "historical drawdown rows",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalResourceType",
            fields=[
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9]+$", "Use capital letters and digits."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "catalog",
                    models.CharField(
                        choices=[
                            ("A", "Aircraft"),
                            ("C", "Crews"),
                            ("E", "Equipment"),
                            ("O", "Overhead"),
                            ("S", "Supplies"),
                        ],
                        max_length=1,
                    ),
                ),
                (
                    "other_names",
                    models.CharField(
                        blank=True,
                        help_text="As spreadsheets and 209s write it, with semicolons between.",
                        max_length=400,
                    ),
                ),
                ("head_count", models.PositiveSmallIntegerField(default=1, verbose_name="usual head count")),
                ("is_national", models.BooleanField(default=False, verbose_name="national")),
                (
                    "is_tactical",
                    models.BooleanField(
                        default=True,
                        help_text="The GACC can withdraw the neighborhood agreement for these.",
                        verbose_name="tactical",
                    ),
                ),
                ("is_smokejumper", models.BooleanField(default=False, verbose_name="smokejumpers")),
                (
                    "is_weight_exempt",
                    models.BooleanField(default=False, verbose_name="exempt from weight limits"),
                ),
                (
                    "organization",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("type5_ic", "Type 5 IC"),
                            ("type4_ic", "Type 4 IC"),
                            ("type3_ic", "Type 3 IC"),
                            ("type2_ic", "Type 2 IC"),
                            ("type1_ic", "Type 1 IC"),
                            ("type3_team", "Type 3 Team"),
                            ("type2_team", "Type 2 Team"),
                            ("type1_team", "Type 1 Team"),
                            ("cimt", "CIMT"),
                            ("nimo", "NIMO"),
                            ("area_command", "Area Command"),
                            ("unified_command", "Unified Command"),
                            ("sopl", "SOPL"),
                        ],
                        help_text="For a team: what its incident is then under.",
                        max_length=16,
                    ),
                ),
                (
                    "ics209_type",
                    models.CharField(
                        blank=True,
                        help_text="The SIT-209 code. Without one its people are overhead.",
                        max_length=8,
                        verbose_name="type on the 209",
                    ),
                ),
                (
                    "position",
                    models.PositiveSmallIntegerField(default=500, help_text="Lower comes first in lists."),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical resource type",
                "verbose_name_plural": "historical resource types",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalResponseZone",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=60)),
                ("units", models.CharField(blank=True, max_length=400, verbose_name="protecting units")),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("is_active", models.BooleanField(default=True, verbose_name="in use")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical response zone",
                "verbose_name_plural": "historical response zones",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSpecialRoute",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(db_index=True, max_length=80)),
                (
                    "states",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Whose incidents may use it. Empty is all.",
                        validators=[dispatch.models.settings.validate_codes],
                    ),
                ),
                (
                    "through",
                    models.CharField(
                        help_text="A center's unit ID, or an outside party's ID or name.", max_length=60
                    ),
                ),
                (
                    "special_needs",
                    models.CharField(
                        blank=True, help_text="Added to each request's special needs.", max_length=200
                    ),
                ),
                ("tells_gacc", models.BooleanField(default=False, verbose_name="the GACC is told")),
                (
                    "follow_up",
                    models.CharField(
                        blank=True, help_text="A call or copy that is due after placing.", max_length=200
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical special route",
                "verbose_name_plural": "historical special routes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWithdrawal",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "ground",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("large_fires", "Large fire activity"),
                            ("level", "The preparedness level"),
                            ("mac", "MAC support is active"),
                        ],
                        max_length=12,
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                (
                    "group_approval",
                    models.CharField(
                        blank=True, max_length=120, verbose_name="coordinating group's approval"
                    ),
                ),
                ("starts_at", models.DateTimeField(verbose_name="from")),
                ("ends_at", models.DateTimeField(blank=True, null=True, verbose_name="until")),
                ("asked_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_approved", models.BooleanField(blank=True, null=True, verbose_name="approved")),
                ("decided_at", models.DateTimeField(blank=True, null=True)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "asked_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical withdrawal",
                "verbose_name_plural": "historical withdrawals",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRosterMember",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=120)),
                ("position", models.CharField(blank=True, max_length=40)),
                (
                    "body_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="body weight (lb)",
                    ),
                ),
                (
                    "pack_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="pack (lb)",
                    ),
                ),
                (
                    "web_gear_pounds",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(600)],
                        verbose_name="web gear (lb)",
                    ),
                ),
                (
                    "may_carry_extra",
                    models.BooleanField(default=False, verbose_name="may carry the team's extra weight"),
                ),
                ("joined_at", models.DateTimeField(verbose_name="joined")),
                ("left_at", models.DateTimeField(blank=True, null=True, verbose_name="left")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.resource",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical roster member",
                "verbose_name_plural": "historical roster members",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLoan",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("purpose", models.CharField(blank=True, max_length=200)),
                ("agreed_by", models.CharField(blank=True, max_length=200)),
                ("lent_at", models.DateTimeField(verbose_name="lent")),
                ("ended_at", models.DateTimeField(blank=True, null=True, verbose_name="ended")),
                ("how_ended", models.CharField(blank=True, max_length=60, verbose_name="how it ended")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "assignment",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.assignment",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "to_incident",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="incidents.incident",
                        verbose_name="lent to",
                    ),
                ),
                (
                    "resource",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.resource",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical loan",
                "verbose_name_plural": "historical loans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalResource",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "provider",
                    models.CharField(
                        choices=[
                            ("agency", "Agency"),
                            ("cooperator", "Cooperator"),
                            ("contract", "Contract"),
                            ("compact", "Compact"),
                        ],
                        default="agency",
                        max_length=10,
                    ),
                ),
                ("agency", models.CharField(blank=True, max_length=20)),
                (
                    "head_count",
                    models.PositiveSmallIntegerField(
                        default=1, validators=[django.core.validators.MaxValueValidator(500)]
                    ),
                ),
                (
                    "is_off_national_contract",
                    models.BooleanField(default=False, verbose_name="not on a national contract"),
                ),
                (
                    "outside_home",
                    models.CharField(blank=True, max_length=60, verbose_name="home outside the area"),
                ),
                (
                    "other_gacc",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("AICC", "Alaska"),
                            ("EACC", "Eastern"),
                            ("GBCC", "Great Basin"),
                            ("ONCC", "Northern California"),
                            ("NRCC", "Northern Rockies"),
                            ("NWCC", "Northwest"),
                            ("RMCC", "Rocky Mountain"),
                            ("SACC", "Southern"),
                            ("OSCC", "Southern California"),
                            ("SWCC", "Southwest"),
                            ("NICC", "National"),
                        ],
                        max_length=10,
                        verbose_name="home area",
                    ),
                ),
                ("is_visitor", models.BooleanField(default=False)),
                ("is_initial_attack", models.BooleanField(default=False, verbose_name="initial attack")),
                ("start_time", models.TimeField(blank=True, null=True)),
                ("station", models.CharField(blank=True, max_length=120)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "equipment_pounds",
                    models.PositiveSmallIntegerField(
                        default=0,
                        validators=[django.core.validators.MaxValueValidator(30000)],
                        verbose_name="equipment (lb)",
                    ),
                ),
                ("remarks", models.TextField(blank=True, max_length=4000)),
                ("in_ready_reserve", models.BooleanField(default=False)),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                        verbose_name="dispatched by",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "home_center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "home_unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.resourcetype",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical resource",
                "verbose_name_plural": "historical resources",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLocalDrawdown",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "keep",
                    models.PositiveSmallIntegerField(
                        validators=[django.core.validators.MaxValueValidator(500)]
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "type",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.resourcetype",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical local drawdown",
                "verbose_name_plural": "historical local drawdowns",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRunCard",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "danger_level",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "Low"), (2, "Moderate"), (3, "High"), (4, "Very high"), (5, "Extreme")]
                    ),
                ),
                ("sends", models.TextField(blank=True)),
                ("notify", models.TextField(blank=True, max_length=2000, verbose_name="whom to notify")),
                ("is_active", models.BooleanField(default=True, verbose_name="in use")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "zone",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="dispatch.responsezone",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical run card",
                "verbose_name_plural": "historical run cards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.AddField(
            model_name="resource",
            name="assignment",
            field=models.OneToOneField(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="dispatch.assignment",
            ),
        ),
        migrations.AddConstraint(
            model_name="resource",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    ("status__in", ["committed", "en_route", "on_scene", "returning"]),
                    ("assignment", None),
                    _connector="XOR",
                ),
                name="status_fits_assignment",
            ),
        ),
        migrations.AddConstraint(
            model_name="resource",
            constraint=models.CheckConstraint(
                condition=models.Q(("is_active", True), ("assignment", None), _connector="OR"),
                name="assigned_resource_is_active",
            ),
        ),
    ]
