import django.db.models.functions.text
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("dispatch", "0001_initial"),
        ("incidents", "0001_initial"),
        ("office", "0003_count_routine_writes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="assignment",
            index=models.Index(condition=models.Q(("ended_at", None)), fields=["id"], name="not_yet_home"),
        ),
        migrations.AddIndex(
            model_name="extension",
            index=models.Index(fields=["closed_at", "id"], name="extensions_by_close"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(fields=["answered_at", "id"], name="notices_by_answer"),
        ),
        migrations.AddIndex(
            model_name="notice",
            index=models.Index(fields=["happened_at", "id"], name="notices_in_order"),
        ),
        migrations.AddIndex(
            model_name="resource",
            index=models.Index(
                condition=models.Q(("is_active", True)),
                fields=["center", "type", "name"],
                name="listed_at_a_center",
            ),
        ),
        migrations.AddIndex(
            model_name="resource",
            index=models.Index(
                condition=models.Q(("is_active", True)),
                fields=["type", "center", "in_ready_reserve", "status", "rests_until"],
                name="listed_by_status",
            ),
        ),
        migrations.AddIndex(
            model_name="resource",
            index=models.Index(
                condition=models.Q(("is_active", True), ("is_initial_attack", True)),
                fields=["center"],
                name="for_initial_attack",
            ),
        ),
        migrations.AddIndex(
            model_name="resourcerequest",
            index=models.Index(fields=["type", "state"], name="requests_of_a_type"),
        ),
        migrations.AddIndex(
            model_name="resourcerequest",
            index=models.Index(fields=["number"], name="requests_by_number"),
        ),
        migrations.AddIndex(
            model_name="resourcerequest",
            index=models.Index(
                django.db.models.functions.text.Upper("iroc_number"), name="requests_by_iroc_number"
            ),
        ),
        migrations.AddIndex(
            model_name="statuscheck",
            index=models.Index(fields=["happened_at", "id"], name="checks_in_order"),
        ),
        migrations.AddIndex(
            model_name="statuscheck",
            index=models.Index(fields=["center", "happened_at", "id"], name="checks_of_a_center"),
        ),
        migrations.AddIndex(
            model_name="tour",
            index=models.Index(fields=["rests_until"], name="tours_by_rest"),
        ),
        migrations.AddIndex(
            model_name="tour",
            index=models.Index(
                condition=models.Q(("first_day", None)), fields=["ended_at"], name="tours_at_home"
            ),
        ),
        migrations.AddIndex(
            model_name="travelleg",
            index=models.Index(fields=["etd", "id"], name="legs_in_order"),
        ),
    ]
