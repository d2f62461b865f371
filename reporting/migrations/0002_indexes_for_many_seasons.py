import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("incidents", "0002_indexes_for_many_seasons"),
        ("office", "0003_count_routine_writes"),
        ("reporting", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="briefing",
            index=models.Index(fields=["issued_at", "id"], name="briefings_in_order"),
        ),
        migrations.AddIndex(
            model_name="ics209report",
            index=models.Index(
                models.OrderBy(
                    django.db.models.functions.comparison.Coalesce("approved_at", "happened_at"),
                    descending=True,
                ),
                models.OrderBy(models.F("id"), descending=True),
                name="newest_209_first",
            ),
        ),
        migrations.AddIndex(
            model_name="sitreport",
            index=models.Index(
                condition=models.Q(("handed_over_at", None)),
                fields=["center", "day"],
                name="sit_to_hand_over",
            ),
        ),
    ]
