import uuid

import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Category",
            fields=[
                (
                    "code",
                    models.CharField(
                        max_length=12,
                        primary_key=True,
                        serialize=False,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9/-]+$", "Use capital letters, digits, - and /."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "kind",
                    models.CharField(
                        blank=True, help_text="FI fire, FM fire management, AH all-hazard.", max_length=4
                    ),
                ),
                (
                    "required_word",
                    models.CharField(
                        blank=True, help_text="A word that every name must have.", max_length=20
                    ),
                ),
                (
                    "position",
                    models.PositiveSmallIntegerField(default=100, help_text="Lower comes first in lists."),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
            ],
            options={
                "verbose_name_plural": "categories",
                "ordering": ["position", "code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCategory",
            fields=[
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=12,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Z0-9/-]+$", "Use capital letters, digits, - and /."
                            )
                        ],
                    ),
                ),
                ("name", models.CharField(max_length=80)),
                (
                    "kind",
                    models.CharField(
                        blank=True, help_text="FI fire, FM fire management, AH all-hazard.", max_length=4
                    ),
                ),
                (
                    "required_word",
                    models.CharField(
                        blank=True, help_text="A word that every name must have.", max_length=20
                    ),
                ),
                (
                    "position",
                    models.PositiveSmallIntegerField(default=100, help_text="Lower comes first in lists."),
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
                "verbose_name": "historical category",
                "verbose_name_plural": "historical categories",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalIncident",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "uuid",
                    models.UUIDField(db_index=True, default=uuid.uuid4, editable=False, verbose_name="UUID"),
                ),
                ("irwin_id", models.UUIDField(blank=True, db_index=True, null=True, verbose_name="IrwinID")),
                (
                    "unique_fire_id",
                    models.CharField(blank=True, db_index=True, max_length=60, verbose_name="identifier"),
                ),
                ("former_fire_ids", models.TextField(blank=True, verbose_name="former identifiers")),
                ("name", models.CharField(max_length=255)),
                ("former_names", models.TextField(blank=True)),
                ("name_is_unsuitable", models.BooleanField(default=False, verbose_name="name unsuitable")),
                ("center_is_assumed", models.BooleanField(default=False, verbose_name="center assumed")),
                (
                    "unprotected_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("threatens", "It threatens protected land"),
                            ("burned_onto", "It has burned onto protected land"),
                        ],
                        max_length=12,
                        verbose_name="on unprotected land",
                    ),
                ),
                ("in_area", models.BooleanField(default=True, verbose_name="in this area")),
                ("other_gacc", models.CharField(blank=True, max_length=10, verbose_name="other area")),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("place", models.CharField(blank=True, max_length=255)),
                (
                    "ownership",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("bia", "BIA"),
                            ("blm", "BLM"),
                            ("bor", "BOR"),
                            ("dod", "DOD"),
                            ("doe", "DOE"),
                            ("nps", "NPS"),
                            ("usfs", "USFS"),
                            ("usfws", "USFWS"),
                            ("other_federal", "Other federal"),
                            ("tribal", "Tribal"),
                            ("alaska_native", "Alaska Native corporation"),
                            ("state", "State"),
                            ("county", "County"),
                            ("city", "City"),
                            ("other_local", "Other local"),
                            ("private", "Private"),
                            ("foreign", "Foreign"),
                        ],
                        max_length=14,
                        verbose_name="ownership at origin",
                    ),
                ),
                (
                    "discovered_at",
                    models.DateTimeField(blank=True, db_index=True, null=True, verbose_name="discovered"),
                ),
                ("contained_at", models.DateTimeField(blank=True, null=True, verbose_name="contained")),
                ("controlled_at", models.DateTimeField(blank=True, null=True, verbose_name="controlled")),
                ("out_at", models.DateTimeField(blank=True, null=True, verbose_name="out")),
                ("acres", models.DecimalField(blank=True, decimal_places=4, max_digits=12, null=True)),
                ("percent_contained", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("percent_contained_since", models.DateTimeField(blank=True, null=True)),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("human", "Human"),
                            ("lightning", "Lightning"),
                            ("undetermined", "Undetermined"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "fuel_group",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("timber", "Timber"),
                            ("slash", "Slash"),
                            ("brush", "Brush"),
                            ("grass", "Grass"),
                        ],
                        max_length=6,
                        verbose_name="fuel",
                    ),
                ),
                ("fuel_model", models.CharField(blank=True, max_length=80)),
                ("commander", models.CharField(blank=True, max_length=120)),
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
                        max_length=16,
                    ),
                ),
                ("organization_since", models.DateTimeField(blank=True, null=True)),
                ("full_suppression_percent", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("personnel", models.PositiveIntegerField(blank=True, null=True)),
                ("fire_code", models.CharField(blank=True, max_length=10, verbose_name="FireCode")),
                ("is_abcd_misc", models.BooleanField(default=False, verbose_name="ABCD Misc")),
                ("remarks", models.TextField(blank=True)),
                ("is_complex_member", models.BooleanField(default=False, verbose_name="in a complex")),
                ("complex_name", models.CharField(blank=True, max_length=255, verbose_name="complex")),
                ("complex_irwin_id", models.UUIDField(blank=True, null=True, verbose_name="complex IrwinID")),
                (
                    "ics209_status",
                    models.CharField(
                        blank=True,
                        choices=[("initial", "Initial"), ("update", "Update"), ("final", "Final")],
                        max_length=7,
                        verbose_name="last 209",
                    ),
                ),
                (
                    "ics209_period_from",
                    models.DateTimeField(blank=True, null=True, verbose_name="209 period from"),
                ),
                (
                    "ics209_period_to",
                    models.DateTimeField(blank=True, null=True, verbose_name="209 period to"),
                ),
                ("ics209_filed_at", models.DateTimeField(blank=True, null=True, verbose_name="209 filed")),
                ("ics209_acres", models.DecimalField(blank=True, decimal_places=4, max_digits=12, null=True)),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                ("void_reason", models.CharField(blank=True, max_length=500)),
                (
                    "origin",
                    models.CharField(
                        choices=[("entered", "Entered here"), ("imported", "Imported")],
                        default="entered",
                        max_length=8,
                    ),
                ),
                ("local_fields", models.JSONField(blank=True, default=dict)),
                ("source_name", models.CharField(blank=True, max_length=255)),
                ("source_modified_at", models.DateTimeField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("edited_at", models.DateTimeField(blank=True, null=True)),
                ("active_until", models.DateTimeField(blank=True, null=True)),
                ("version", models.PositiveIntegerField(default=1)),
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
                    "category",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="incidents.category",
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
                    "protecting_unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical incident",
                "verbose_name_plural": "historical incidents",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWatchedWord",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "word",
                    models.CharField(
                        max_length=50,
                        validators=[
                            django.core.validators.RegexValidator("[^_\\W]", "It needs a letter or a digit.")
                        ],
                    ),
                ),
                (
                    "concern",
                    models.CharField(
                        choices=[
                            ("redundant", "Adds nothing"),
                            ("prophetic", "Prophetic or in poor taste"),
                            ("generic_ending", "Generic ending (as the last word)"),
                            ("liability", "A cause or a liable party"),
                            ("private", "Private property or a brand"),
                            ("catastrophic", "A catastrophic fire (as the whole name)"),
                        ],
                        max_length=20,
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
                "verbose_name": "historical watched word",
                "verbose_name_plural": "historical watched words",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ImportJob",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("file", models.FileField(blank=True, upload_to="")),
                ("all_areas", models.BooleanField(default=False)),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("checking", "Checking"),
                            ("preview", "Waiting for you"),
                            ("importing", "Importing"),
                            ("done", "Imported"),
                            ("refused", "Refused"),
                            ("failed", "Stopped"),
                        ],
                        default="checking",
                        max_length=10,
                    ),
                ),
                ("percent_done", models.PositiveSmallIntegerField(default=0)),
                ("worked_on_at", models.DateTimeField(blank=True, null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("refusal", models.TextField(blank=True)),
                ("counts", models.JSONField(default=dict)),
                ("problems", models.JSONField(default=list)),
                ("newest_change_at", models.DateTimeField(blank=True, null=True)),
                ("uploaded_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "uploaded_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="Incident",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "uuid",
                    models.UUIDField(default=uuid.uuid4, editable=False, unique=True, verbose_name="UUID"),
                ),
                ("irwin_id", models.UUIDField(blank=True, null=True, unique=True, verbose_name="IrwinID")),
                (
                    "unique_fire_id",
                    models.CharField(blank=True, db_index=True, max_length=60, verbose_name="identifier"),
                ),
                ("former_fire_ids", models.TextField(blank=True, verbose_name="former identifiers")),
                ("name", models.CharField(max_length=255)),
                ("former_names", models.TextField(blank=True)),
                ("name_is_unsuitable", models.BooleanField(default=False, verbose_name="name unsuitable")),
                ("center_is_assumed", models.BooleanField(default=False, verbose_name="center assumed")),
                (
                    "unprotected_reason",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("threatens", "It threatens protected land"),
                            ("burned_onto", "It has burned onto protected land"),
                        ],
                        max_length=12,
                        verbose_name="on unprotected land",
                    ),
                ),
                ("in_area", models.BooleanField(default=True, verbose_name="in this area")),
                ("other_gacc", models.CharField(blank=True, max_length=10, verbose_name="other area")),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                ("place", models.CharField(blank=True, max_length=255)),
                (
                    "ownership",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("bia", "BIA"),
                            ("blm", "BLM"),
                            ("bor", "BOR"),
                            ("dod", "DOD"),
                            ("doe", "DOE"),
                            ("nps", "NPS"),
                            ("usfs", "USFS"),
                            ("usfws", "USFWS"),
                            ("other_federal", "Other federal"),
                            ("tribal", "Tribal"),
                            ("alaska_native", "Alaska Native corporation"),
                            ("state", "State"),
                            ("county", "County"),
                            ("city", "City"),
                            ("other_local", "Other local"),
                            ("private", "Private"),
                            ("foreign", "Foreign"),
                        ],
                        max_length=14,
                        verbose_name="ownership at origin",
                    ),
                ),
                (
                    "discovered_at",
                    models.DateTimeField(blank=True, db_index=True, null=True, verbose_name="discovered"),
                ),
                ("contained_at", models.DateTimeField(blank=True, null=True, verbose_name="contained")),
                ("controlled_at", models.DateTimeField(blank=True, null=True, verbose_name="controlled")),
                ("out_at", models.DateTimeField(blank=True, null=True, verbose_name="out")),
                ("acres", models.DecimalField(blank=True, decimal_places=4, max_digits=12, null=True)),
                ("percent_contained", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("percent_contained_since", models.DateTimeField(blank=True, null=True)),
                (
                    "cause",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("human", "Human"),
                            ("lightning", "Lightning"),
                            ("undetermined", "Undetermined"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "fuel_group",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("timber", "Timber"),
                            ("slash", "Slash"),
                            ("brush", "Brush"),
                            ("grass", "Grass"),
                        ],
                        max_length=6,
                        verbose_name="fuel",
                    ),
                ),
                ("fuel_model", models.CharField(blank=True, max_length=80)),
                ("commander", models.CharField(blank=True, max_length=120)),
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
                        max_length=16,
                    ),
                ),
                ("organization_since", models.DateTimeField(blank=True, null=True)),
                ("full_suppression_percent", models.PositiveSmallIntegerField(blank=True, null=True)),
                ("personnel", models.PositiveIntegerField(blank=True, null=True)),
                ("fire_code", models.CharField(blank=True, max_length=10, verbose_name="FireCode")),
                ("is_abcd_misc", models.BooleanField(default=False, verbose_name="ABCD Misc")),
                ("remarks", models.TextField(blank=True)),
                ("is_complex_member", models.BooleanField(default=False, verbose_name="in a complex")),
                ("complex_name", models.CharField(blank=True, max_length=255, verbose_name="complex")),
                ("complex_irwin_id", models.UUIDField(blank=True, null=True, verbose_name="complex IrwinID")),
                (
                    "ics209_status",
                    models.CharField(
                        blank=True,
                        choices=[("initial", "Initial"), ("update", "Update"), ("final", "Final")],
                        max_length=7,
                        verbose_name="last 209",
                    ),
                ),
                (
                    "ics209_period_from",
                    models.DateTimeField(blank=True, null=True, verbose_name="209 period from"),
                ),
                (
                    "ics209_period_to",
                    models.DateTimeField(blank=True, null=True, verbose_name="209 period to"),
                ),
                ("ics209_filed_at", models.DateTimeField(blank=True, null=True, verbose_name="209 filed")),
                ("ics209_acres", models.DecimalField(blank=True, decimal_places=4, max_digits=12, null=True)),
                ("voided_at", models.DateTimeField(blank=True, null=True, verbose_name="voided")),
                ("void_reason", models.CharField(blank=True, max_length=500)),
                (
                    "origin",
                    models.CharField(
                        choices=[("entered", "Entered here"), ("imported", "Imported")],
                        default="entered",
                        max_length=8,
                    ),
                ),
                ("local_fields", models.JSONField(blank=True, default=dict)),
                ("source_name", models.CharField(blank=True, max_length=255)),
                ("source_modified_at", models.DateTimeField(blank=True, null=True)),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("edited_at", models.DateTimeField(blank=True, null=True)),
                ("active_until", models.DateTimeField(blank=True, null=True)),
                ("version", models.PositiveIntegerField(default=1)),
                (
                    "category",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="incidents.category"
                    ),
                ),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incidents",
                        to="office.center",
                    ),
                ),
                (
                    "protecting_unit",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="incidents",
                        to="office.unit",
                    ),
                ),
                (
                    "team_accounts",
                    models.ManyToManyField(
                        blank=True, related_name="team_incidents", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportDifference",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("field", models.CharField(max_length=40)),
                ("imported_value", models.TextField(blank=True)),
                ("source_name", models.CharField(max_length=255)),
                ("seen_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="differences",
                        to="incidents.incident",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="AcresShare",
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
                    "ownership",
                    models.CharField(
                        choices=[
                            ("bia", "BIA"),
                            ("blm", "BLM"),
                            ("bor", "BOR"),
                            ("dod", "DOD"),
                            ("doe", "DOE"),
                            ("nps", "NPS"),
                            ("usfs", "USFS"),
                            ("usfws", "USFWS"),
                            ("other_federal", "Other federal"),
                            ("tribal", "Tribal"),
                            ("alaska_native", "Alaska Native corporation"),
                            ("state", "State"),
                            ("county", "County"),
                            ("city", "City"),
                            ("other_local", "Other local"),
                            ("private", "Private"),
                            ("foreign", "Foreign"),
                        ],
                        max_length=14,
                    ),
                ),
                ("acres", models.DecimalField(decimal_places=4, max_digits=12)),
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
                    "protecting_unit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.unit"
                    ),
                ),
                (
                    "incident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="shares",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="AcresReading",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("happened_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("acres", models.DecimalField(decimal_places=4, max_digits=12)),
                ("is_imported", models.BooleanField(default=False)),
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
                        related_name="readings",
                        to="incidents.incident",
                    ),
                ),
            ],
            options={
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="LogEntry",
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
                ("is_automatic", models.BooleanField(default=False)),
                ("struck_at", models.DateTimeField(blank=True, null=True)),
                ("struck_reason", models.CharField(blank=True, max_length=500)),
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
                        related_name="log",
                        to="incidents.incident",
                    ),
                ),
                (
                    "struck_by",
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
                "verbose_name_plural": "log entries",
                "ordering": ["happened_at", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="NumberCounter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("year", models.PositiveSmallIntegerField()),
                ("last_issued", models.PositiveIntegerField(default=0)),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.center"
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="WatchedWord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "word",
                    models.CharField(
                        max_length=50,
                        validators=[
                            django.core.validators.RegexValidator("[^_\\W]", "It needs a letter or a digit.")
                        ],
                    ),
                ),
                (
                    "concern",
                    models.CharField(
                        choices=[
                            ("redundant", "Adds nothing"),
                            ("prophetic", "Prophetic or in poor taste"),
                            ("generic_ending", "Generic ending (as the last word)"),
                            ("liability", "A cause or a liable party"),
                            ("private", "Private property or a brand"),
                            ("catastrophic", "A catastrophic fire (as the whole name)"),
                        ],
                        max_length=20,
                    ),
                ),
            ],
            options={
                "ordering": ["concern", "word"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("word"),
                        models.F("concern"),
                        name="word_listed_once",
                        violation_error_message="It is listed already.",
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("in_area", True), ("out_at", None)),
                fields=["active_until"],
                name="not_out",
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.UniqueConstraint(
                condition=models.Q(("irwin_id", None), ("origin", "entered")),
                fields=("unique_fire_id",),
                name="identifier_issued_once",
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.CheckConstraint(
                condition=models.Q(("irwin_id", None), ("unique_fire_id", ""), _negated=True),
                name="incident_is_identified",
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.CheckConstraint(
                condition=models.Q(("acres__gte", 0)), name="acres_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.CheckConstraint(
                condition=models.Q(("percent_contained__lte", 100)), name="contained_up_to_100"
            ),
        ),
        migrations.AddConstraint(
            model_name="incident",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("latitude", None), ("longitude", None)),
                    models.Q(("latitude__isnull", False), ("longitude__isnull", False)),
                    _connector="OR",
                ),
                name="point_is_whole",
            ),
        ),
        migrations.AddConstraint(
            model_name="importdifference",
            constraint=models.UniqueConstraint(fields=("incident", "field"), name="one_difference_a_field"),
        ),
        migrations.AddConstraint(
            model_name="acresshare",
            constraint=models.CheckConstraint(
                condition=models.Q(("acres__gte", 0)), name="share_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="acresreading",
            constraint=models.CheckConstraint(
                condition=models.Q(("acres__gte", 0)), name="reading_not_negative"
            ),
        ),
        migrations.AddConstraint(
            model_name="numbercounter",
            constraint=models.UniqueConstraint(fields=("center", "year"), name="one_counter_a_year"),
        ),
    ]
