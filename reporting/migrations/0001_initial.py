import datetime

import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import office.models.validators
import reporting.ics209.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("incidents", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalIcs209Filing",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "report",
                    models.CharField(
                        choices=[("initial", "Initial"), ("update", "Update"), ("final", "Final")],
                        max_length=7,
                    ),
                ),
                ("period_from", models.DateTimeField(blank=True, null=True)),
                ("period_to", models.DateTimeField()),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("missed_days", models.PositiveIntegerField(default=0)),
                ("replaced_version", models.PositiveIntegerField()),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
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
                    "entered_by",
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
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical ICS-209 filing",
                "verbose_name_plural": "historical ICS-209 filings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIcs209Mark",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("serious_injury", "A serious injury"),
                            ("significant", "A significant event or change"),
                            ("significant_expected", "A significant event is expected"),
                            ("team_requested", "A Type 1, Type 2 or complex team will be requested"),
                            ("critical_resources", "Critical resources are committed for over 72 hours"),
                            ("to_be_complexed", "It will be put in a complex"),
                            ("gacc_request", "The GACC asks for a report"),
                            ("gacc_concurs_final", "The GACC concurs in a Final"),
                            ("weekly_allowed", "The GACC allows weekly reports"),
                        ],
                        max_length=24,
                    ),
                ),
                ("remark", models.CharField(blank=True, max_length=500)),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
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
                    "entered_by",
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
                (
                    "incident",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical ICS-209 mark",
                "verbose_name_plural": "historical ICS-209 marks",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIcs209Settings",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("due_time", models.TimeField(default=datetime.time(18, 0))),
                (
                    "due_time_zone",
                    models.CharField(
                        blank=True,
                        help_text="Blank is each center's own time.",
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                    ),
                ),
                (
                    "cutoff_time",
                    models.TimeField(
                        default=datetime.time(2, 0),
                        help_text="For a fire that qualifies after the day's deadline.",
                        verbose_name="national cut-off",
                    ),
                ),
                (
                    "cutoff_time_zone",
                    models.CharField(
                        default="America/Denver",
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                        verbose_name="cut-off time zone",
                    ),
                ),
                (
                    "timber_acres",
                    models.PositiveIntegerField(
                        default=100, help_text="Owed from this size in timber or slash."
                    ),
                ),
                (
                    "grass_acres",
                    models.PositiveIntegerField(default=300, help_text="Owed from this size in any fuel."),
                ),
                (
                    "teams",
                    models.JSONField(
                        blank=True, default=list, validators=[reporting.ics209.models.validate_teams]
                    ),
                ),
                (
                    "triggers",
                    models.JSONField(
                        blank=True, default=list, validators=[reporting.ics209.models.validate_triggers]
                    ),
                ),
                ("growth_acres", models.PositiveIntegerField(default=1000)),
                (
                    "doubling_from_acres",
                    models.PositiveIntegerField(default=10, help_text="A smaller fire may double freely."),
                ),
                ("uncontained_hours", models.PositiveSmallIntegerField(default=72)),
                (
                    "operational_period_hours",
                    models.PositiveSmallIntegerField(
                        default=24, help_text="A fire controlled within this time may file a lone Final."
                    ),
                ),
                (
                    "weekly_allowed",
                    models.BooleanField(
                        default=False, help_text="Whether the GACC may allow weekly updates."
                    ),
                ),
                (
                    "weekly_day",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        default=3,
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
                "verbose_name": "historical ICS-209 rules",
                "verbose_name_plural": "historical ICS-209 rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Ics209Mark",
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
                            ("serious_injury", "A serious injury"),
                            ("significant", "A significant event or change"),
                            ("significant_expected", "A significant event is expected"),
                            ("team_requested", "A Type 1, Type 2 or complex team will be requested"),
                            ("critical_resources", "Critical resources are committed for over 72 hours"),
                            ("to_be_complexed", "It will be put in a complex"),
                            ("gacc_request", "The GACC asks for a report"),
                            ("gacc_concurs_final", "The GACC concurs in a Final"),
                            ("weekly_allowed", "The GACC allows weekly reports"),
                        ],
                        max_length=24,
                    ),
                ),
                ("remark", models.CharField(blank=True, max_length=500)),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="marks",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "ICS-209 mark",
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Ics209Settings",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("due_time", models.TimeField(default=datetime.time(18, 0))),
                (
                    "due_time_zone",
                    models.CharField(
                        blank=True,
                        help_text="Blank is each center's own time.",
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                    ),
                ),
                (
                    "cutoff_time",
                    models.TimeField(
                        default=datetime.time(2, 0),
                        help_text="For a fire that qualifies after the day's deadline.",
                        verbose_name="national cut-off",
                    ),
                ),
                (
                    "cutoff_time_zone",
                    models.CharField(
                        default="America/Denver",
                        max_length=60,
                        validators=[office.models.validators.validate_time_zone],
                        verbose_name="cut-off time zone",
                    ),
                ),
                (
                    "timber_acres",
                    models.PositiveIntegerField(
                        default=100, help_text="Owed from this size in timber or slash."
                    ),
                ),
                (
                    "grass_acres",
                    models.PositiveIntegerField(default=300, help_text="Owed from this size in any fuel."),
                ),
                (
                    "teams",
                    models.JSONField(
                        blank=True, default=list, validators=[reporting.ics209.models.validate_teams]
                    ),
                ),
                (
                    "triggers",
                    models.JSONField(
                        blank=True, default=list, validators=[reporting.ics209.models.validate_triggers]
                    ),
                ),
                ("growth_acres", models.PositiveIntegerField(default=1000)),
                (
                    "doubling_from_acres",
                    models.PositiveIntegerField(default=10, help_text="A smaller fire may double freely."),
                ),
                ("uncontained_hours", models.PositiveSmallIntegerField(default=72)),
                (
                    "operational_period_hours",
                    models.PositiveSmallIntegerField(
                        default=24, help_text="A fire controlled within this time may file a lone Final."
                    ),
                ),
                (
                    "weekly_allowed",
                    models.BooleanField(
                        default=False, help_text="Whether the GACC may allow weekly updates."
                    ),
                ),
                (
                    "weekly_day",
                    models.PositiveSmallIntegerField(
                        choices=[
                            (0, "Monday"),
                            (1, "Tuesday"),
                            (2, "Wednesday"),
                            (3, "Thursday"),
                            (4, "Friday"),
                            (5, "Saturday"),
                            (6, "Sunday"),
                        ],
                        default=3,
                    ),
                ),
            ],
            options={
                "verbose_name": "ICS-209 rules",
                "verbose_name_plural": "ICS-209 rules",
                "constraints": [
                    models.CheckConstraint(condition=models.Q(("id", 1)), name="one_set_of_209_rules")
                ],
            },
        ),
        migrations.CreateModel(
            name="Ics209Filing",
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
                    "report",
                    models.CharField(
                        choices=[("initial", "Initial"), ("update", "Update"), ("final", "Final")],
                        max_length=7,
                    ),
                ),
                ("period_from", models.DateTimeField(blank=True, null=True)),
                ("period_to", models.DateTimeField()),
                ("due_at", models.DateTimeField(blank=True, null=True)),
                ("missed_days", models.PositiveIntegerField(default=0)),
                ("replaced_version", models.PositiveIntegerField()),
                ("withdrawn_at", models.DateTimeField(blank=True, null=True)),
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
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="filings",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "verbose_name": "ICS-209 filing",
                "ordering": ["happened_at", "id"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("period_from__lte", models.F("period_to"))),
                        name="period_runs_forward",
                    )
                ],
            },
        ),
    ]
