import django.contrib.auth.validators
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import office.models.validators


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "username",
                    models.CharField(
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                    ),
                ),
                ("full_name", models.CharField(blank=True, max_length=150)),
                (
                    "email",
                    models.EmailField(
                        blank=True, help_text="For alerts and for resetting the password.", max_length=254
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("dispatcher", "Dispatcher"),
                            ("center_manager", "Center manager"),
                            ("incident_team", "Incident team"),
                            ("intel_coordinator", "Intel coordinator"),
                            ("meteorologist", "Meteorologist"),
                            ("gacc_coordinator", "GACC coordinator"),
                            ("gacc_manager", "GACC manager"),
                            ("data_custodian", "Data custodian"),
                            ("admin", "Admin"),
                        ],
                        default="viewer",
                        max_length=20,
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "last_access_date",
                    models.DateField(
                        blank=True,
                        help_text="For a visitor. Access ends with this day.",
                        null=True,
                        verbose_name="last day of access",
                    ),
                ),
                ("alerts_read_at", models.DateTimeField(editable=False, null=True)),
            ],
            options={
                "ordering": ["username"],
            },
        ),
        migrations.CreateModel(
            name="ChangeCounter",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("value", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="Heartbeat",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("beat_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=80)),
                ("prefix", models.CharField(max_length=12)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tokens",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "API token",
                "ordering": ["-created_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="Area",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.SlugField(editable=False)),
                ("name", models.CharField(max_length=80)),
                (
                    "gacc_codes",
                    models.JSONField(
                        help_text="How WFIGS names this area: today's code first, then older ones.",
                        validators=[office.models.validators.validate_gacc_codes],
                        verbose_name="GACC codes",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(max_length=60, validators=[office.models.validators.validate_time_zone]),
                ),
                (
                    "outline",
                    models.JSONField(
                        help_text="A rough boundary as [latitude, longitude] corners. A point outside it warns.",
                        validators=[office.models.validators.validate_outline],
                    ),
                ),
                (
                    "warn_before_minutes",
                    models.PositiveSmallIntegerField(
                        default=60, help_text="How long before a deadline the center is reminded."
                    ),
                ),
                (
                    "escalate_after_minutes",
                    models.PositiveSmallIntegerField(
                        default=60, help_text="How long after a missed deadline the GACC is told."
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "area",
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_area")],
            },
        ),
        migrations.CreateModel(
            name="Center",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        max_length=7,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("gacc", "The GACC"),
                            ("local", "Local center"),
                            ("base", "Base, with no fires of its own"),
                            ("outside", "Not one of this area's"),
                        ],
                        default="local",
                        max_length=10,
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(max_length=60, validators=[office.models.validators.validate_time_zone]),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        default=1, help_text="The first incident number that this center issues each year."
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="The center's own mailbox. It gets the center's alerts.",
                        max_length=254,
                    ),
                ),
                ("town", models.CharField(blank=True, max_length=60)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "is_provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Met in an import, and not yet checked by the data custodian.",
                        verbose_name="provisional",
                    ),
                ),
                ("neighbors", models.ManyToManyField(blank=True, to="office.center")),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Alert",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=200, unique=True)),
                ("kind", models.CharField(max_length=30)),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("due_soon", "Due soon"),
                            ("overdue", "Overdue"),
                            ("escalated", "Overdue, GACC told"),
                        ],
                        max_length=10,
                    ),
                ),
                ("title", models.TextField()),
                ("reasons", models.JSONField(default=list)),
                ("link", models.CharField(max_length=200)),
                ("due_at", models.DateTimeField()),
                ("raised_at", models.DateTimeField(db_index=True)),
                (
                    "center",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="alerts", to="office.center"
                    ),
                ),
            ],
            options={
                "ordering": ["-raised_at", "-id"],
            },
        ),
        migrations.AddField(
            model_name="user",
            name="centers",
            field=models.ManyToManyField(
                blank=True,
                help_text="Where a dispatcher or center manager may write.",
                related_name="people",
                to="office.center",
            ),
        ),
        migrations.CreateModel(
            name="HistoricalApiToken",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("label", models.CharField(blank=True, max_length=80)),
                ("prefix", models.CharField(max_length=12)),
                ("created_at", models.DateTimeField(blank=True, editable=False)),
                ("revoked_at", models.DateTimeField(blank=True, null=True)),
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
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical API token",
                "verbose_name_plural": "historical API tokens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalArea",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("key", models.SlugField(editable=False)),
                ("name", models.CharField(max_length=80)),
                (
                    "gacc_codes",
                    models.JSONField(
                        help_text="How WFIGS names this area: today's code first, then older ones.",
                        validators=[office.models.validators.validate_gacc_codes],
                        verbose_name="GACC codes",
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(max_length=60, validators=[office.models.validators.validate_time_zone]),
                ),
                (
                    "outline",
                    models.JSONField(
                        help_text="A rough boundary as [latitude, longitude] corners. A point outside it warns.",
                        validators=[office.models.validators.validate_outline],
                    ),
                ),
                (
                    "warn_before_minutes",
                    models.PositiveSmallIntegerField(
                        default=60, help_text="How long before a deadline the center is reminded."
                    ),
                ),
                (
                    "escalate_after_minutes",
                    models.PositiveSmallIntegerField(
                        default=60, help_text="How long after a missed deadline the GACC is told."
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
                "verbose_name": "historical area",
                "verbose_name_plural": "historical area",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCenter",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("gacc", "The GACC"),
                            ("local", "Local center"),
                            ("base", "Base, with no fires of its own"),
                            ("outside", "Not one of this area's"),
                        ],
                        default="local",
                        max_length=10,
                    ),
                ),
                (
                    "time_zone",
                    models.CharField(max_length=60, validators=[office.models.validators.validate_time_zone]),
                ),
                (
                    "first_number",
                    models.PositiveIntegerField(
                        default=1, help_text="The first incident number that this center issues each year."
                    ),
                ),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="The center's own mailbox. It gets the center's alerts.",
                        max_length=254,
                    ),
                ),
                ("town", models.CharField(blank=True, max_length=60)),
                ("latitude", models.FloatField(blank=True, null=True)),
                ("longitude", models.FloatField(blank=True, null=True)),
                (
                    "is_provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Met in an import, and not yet checked by the data custodian.",
                        verbose_name="provisional",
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
                "verbose_name": "historical center",
                "verbose_name_plural": "historical centers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCenter_neighbors",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "from_center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="office.historicalcenter",
                    ),
                ),
                (
                    "to_center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalCenter_neighbors",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUnit",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "code",
                    models.CharField(
                        db_index=True,
                        help_text="Changing it changes no incident identifier already issued.",
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("agency", models.CharField(blank=True, max_length=20)),
                ("country", models.CharField(default="US", max_length=2)),
                (
                    "geographic_area",
                    models.CharField(blank=True, help_text="As in the NWCG list: GB, NW.", max_length=10),
                ),
                ("unit_type", models.CharField(blank=True, max_length=80)),
                ("wildland_role", models.CharField(blank=True, max_length=80)),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="An inactive unit keeps its incidents but takes no new ones.",
                        verbose_name="active",
                    ),
                ),
                (
                    "is_provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Added by a dispatcher or an import, and not yet checked by the data custodian.",
                        verbose_name="provisional",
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
                "verbose_name": "historical unit",
                "verbose_name_plural": "historical units",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUnitRequest",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "change",
                    models.CharField(
                        choices=[
                            ("add", "Add a unit"),
                            ("correct", "Change a unit"),
                            ("deactivate", "Deactivate a unit"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="unit name")),
                ("reason", models.TextField(max_length=4000)),
                ("requested_at", models.DateTimeField(blank=True, editable=False)),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("entered", "Entered"), ("declined", "Declined")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("answer", models.TextField(blank=True, max_length=4000)),
                ("answered_at", models.DateTimeField(blank=True, null=True)),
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
                    "answered_by",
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
                    "requested_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical unit request",
                "verbose_name_plural": "historical unit requests",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUser",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "username",
                    models.CharField(
                        db_index=True,
                        max_length=150,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                    ),
                ),
                ("full_name", models.CharField(blank=True, max_length=150)),
                (
                    "email",
                    models.EmailField(
                        blank=True, help_text="For alerts and for resetting the password.", max_length=254
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("viewer", "Viewer"),
                            ("dispatcher", "Dispatcher"),
                            ("center_manager", "Center manager"),
                            ("incident_team", "Incident team"),
                            ("intel_coordinator", "Intel coordinator"),
                            ("meteorologist", "Meteorologist"),
                            ("gacc_coordinator", "GACC coordinator"),
                            ("gacc_manager", "GACC manager"),
                            ("data_custodian", "Data custodian"),
                            ("admin", "Admin"),
                        ],
                        default="viewer",
                        max_length=20,
                    ),
                ),
                ("is_active", models.BooleanField(default=True, verbose_name="active")),
                (
                    "last_access_date",
                    models.DateField(
                        blank=True,
                        help_text="For a visitor. Access ends with this day.",
                        null=True,
                        verbose_name="last day of access",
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
                "verbose_name": "historical user",
                "verbose_name_plural": "historical users",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUser_centers",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="office.historicaluser",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalUser_centers",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LevelChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "scope",
                    models.CharField(
                        choices=[("area", "This area"), ("national", "National")],
                        default="area",
                        max_length=10,
                    ),
                ),
                (
                    "level",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1"), (2, "2"), (3, "3"), (4, "4"), (5, "5")]
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500)),
                ("effective_at", models.DateTimeField()),
                ("entered_at", models.DateTimeField(auto_now_add=True)),
                (
                    "entered_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_at", "-id"],
            },
        ),
        migrations.CreateModel(
            name="OutboxEmail",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("recipient", models.EmailField(max_length=254)),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("queued_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("next_attempt_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("last_error", models.TextField(blank=True)),
                ("sent_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "ordering": ["-id"],
                "indexes": [
                    models.Index(
                        condition=models.Q(("sent_at", None)), fields=["next_attempt_at"], name="unsent_email"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(max_length=255)),
                ("fingerprint", models.CharField(max_length=64)),
                ("status", models.PositiveSmallIntegerField()),
                ("headers", models.JSONField(default=dict)),
                ("body", models.TextField(blank=True)),
                ("created_at", models.DateTimeField(auto_now_add=True, db_index=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Unit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        help_text="Changing it changes no incident identifier already issued.",
                        max_length=7,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(max_length=200)),
                ("agency", models.CharField(blank=True, max_length=20)),
                ("country", models.CharField(default="US", max_length=2)),
                (
                    "geographic_area",
                    models.CharField(blank=True, help_text="As in the NWCG list: GB, NW.", max_length=10),
                ),
                ("unit_type", models.CharField(blank=True, max_length=80)),
                ("wildland_role", models.CharField(blank=True, max_length=80)),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="An inactive unit keeps its incidents but takes no new ones.",
                        verbose_name="active",
                    ),
                ),
                (
                    "is_provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Added by a dispatcher or an import, and not yet checked by the data custodian.",
                        verbose_name="provisional",
                    ),
                ),
                (
                    "centers",
                    models.ManyToManyField(
                        blank=True, related_name="units", to="office.center", verbose_name="served by"
                    ),
                ),
            ],
            options={
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalUnit_centers",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
                (
                    "center",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.center",
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="office.historicalunit",
                    ),
                ),
                (
                    "unit",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="office.unit",
                    ),
                ),
            ],
            options={
                "verbose_name": "HistoricalUnit_centers",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="UnitRequest",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "change",
                    models.CharField(
                        choices=[
                            ("add", "Add a unit"),
                            ("correct", "Change a unit"),
                            ("deactivate", "Deactivate a unit"),
                        ],
                        max_length=12,
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}$",
                                "Give the state and 3 or 4 letters or digits, like UT-NUC.",
                            )
                        ],
                        verbose_name="unit ID",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=200, verbose_name="unit name")),
                ("reason", models.TextField(max_length=4000)),
                ("requested_at", models.DateTimeField(auto_now_add=True)),
                (
                    "status",
                    models.CharField(
                        choices=[("open", "Open"), ("entered", "Entered"), ("declined", "Declined")],
                        default="open",
                        max_length=10,
                    ),
                ),
                ("answer", models.TextField(blank=True, max_length=4000)),
                ("answered_at", models.DateTimeField(blank=True, null=True)),
                (
                    "answered_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "requested_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-requested_at", "-id"],
            },
        ),
        migrations.AddConstraint(
            model_name="center",
            constraint=models.UniqueConstraint(
                condition=models.Q(("kind", "gacc")),
                fields=("kind",),
                name="one_gacc",
                violation_error_message="An area has only one GACC.",
            ),
        ),
        migrations.AddConstraint(
            model_name="center",
            constraint=models.CheckConstraint(
                condition=models.Q(("first_number__range", (1, 999999))),
                name="first_number_has_six_digits",
                violation_error_message="The first number lies between 1 and 999999.",
            ),
        ),
        migrations.AddConstraint(
            model_name="user",
            constraint=models.UniqueConstraint(
                django.db.models.functions.text.Lower("username"),
                name="username_in_any_case",
                violation_error_message="That username is taken.",
            ),
        ),
        migrations.AddConstraint(
            model_name="levelchange",
            constraint=models.CheckConstraint(
                condition=models.Q(("level__range", (1, 5))), name="level_from_1_to_5"
            ),
        ),
        migrations.AddConstraint(
            model_name="submission",
            constraint=models.UniqueConstraint(fields=("user", "key"), name="one_answer_for_each_key"),
        ),
    ]
