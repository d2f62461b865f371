import django.db.models.deletion
import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("incidents", "0001_initial"),
        ("office", "0003_count_routine_writes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="incident",
            name="not_out",
        ),
        migrations.AlterField(
            model_name="incident",
            name="category",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="incidents.category",
            ),
        ),
        migrations.AlterField(
            model_name="incident",
            name="center",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="incidents",
                to="office.center",
            ),
        ),
        migrations.AlterField(
            model_name="incident",
            name="complex",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="members",
                to="incidents.incident",
            ),
        ),
        migrations.AlterField(
            model_name="incident",
            name="duplicate_of",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="duplicates",
                to="incidents.incident",
            ),
        ),
        migrations.AlterField(
            model_name="incident",
            name="merged_into",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="children",
                to="incidents.incident",
            ),
        ),
        migrations.AlterField(
            model_name="incident",
            name="protecting_unit",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="incidents",
                to="office.unit",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(fields=["out_at", "active_until"], name="active"),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(fields=["ics209_status", "acres"], name="reporting"),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("origin", "entered")),
                fields=["ics209_status", "organization"],
                name="team_reporting",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                fields=["center", "unique_fire_id"],
                name="of_a_center",
                opclasses=["int8_ops", "varchar_pattern_ops"],
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                fields=["protecting_unit", "unique_fire_id"],
                name="on_a_unit",
                opclasses=["int8_ops", "varchar_pattern_ops"],
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("former_fire_ids__gt", "")), fields=["id"], name="renumbered"
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                fields=["in_area", "category", "acres", "merged_into", "voided_at"], name="totals"
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("complex__isnull", False)), fields=["complex"], name="has_complex"
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("merged_into__isnull", False)),
                fields=["merged_into"],
                name="has_merged_into",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("duplicate_of__isnull", False)),
                fields=["duplicate_of"],
                name="has_duplicate_of",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                condition=models.Q(("voided_at__isnull", False)), fields=["voided_at"], name="has_voided_at"
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                models.OrderBy(
                    django.db.models.functions.comparison.Coalesce("discovered_at", "entered_at"),
                    descending=True,
                ),
                models.OrderBy(models.F("id"), descending=True),
                condition=models.Q(("category", "CX")),
                name="newest_complex_first",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                models.F("center"),
                models.OrderBy(
                    django.db.models.functions.comparison.Coalesce("discovered_at", "entered_at"),
                    descending=True,
                ),
                models.OrderBy(models.F("id"), descending=True),
                name="newest_of_a_center",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                models.OrderBy(
                    models.Func(
                        "acres", output_field=models.FloatField(), template="COALESCE(%(expressions)s, -1)"
                    ),
                    descending=True,
                ),
                models.OrderBy(models.F("id"), descending=True),
                name="largest_first",
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                models.F("name"), models.OrderBy(models.F("id"), descending=True), name="by_name"
            ),
        ),
        migrations.AddIndex(
            model_name="incident",
            index=models.Index(
                django.db.models.functions.comparison.Greatest(
                    "entered_at",
                    django.db.models.functions.comparison.Coalesce("edited_at", "entered_at"),
                    django.db.models.functions.comparison.Coalesce("source_modified_at", "entered_at"),
                    django.db.models.functions.comparison.Coalesce("discovered_at", "entered_at"),
                ),
                name="last_moved",
            ),
        ),
    ]
