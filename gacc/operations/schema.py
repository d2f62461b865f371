"""Which migrations a database has had, and the tables that follow from them."""

from collections.abc import Set
from functools import cache

from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from incidents.services.reference import load_reference_lists
from office.models import Area

Migrations = Set[tuple[str, str]]

NO_OFFICE = "There is no office here yet. Run `gacc init`, or point GACC_DATA_DIR or DATABASE_URL at one."


@cache
def _shipped() -> MigrationLoader:
    return MigrationLoader(None)


def shipped_migrations() -> Migrations:
    return set(_shipped().graph.nodes)


def applied_migrations() -> Migrations:
    return set(MigrationRecorder(connection).applied_migrations())


def has_office() -> bool:
    return Area._meta.db_table in connection.introspection.table_names() and Area.objects.exists()


def refuse_a_later_release(migrations: Migrations, what: str) -> None:
    if unknown := sorted(migrations - shipped_migrations()):
        raise CommandError(
            f"{what} was made by a later release, which has the migration {'.'.join(unknown[0])}. "
            "Install that release or a newer one."
        )


def require_current_schema() -> None:
    applied = applied_migrations()
    refuse_a_later_release(applied, "The database")
    if applied != shipped_migrations():
        raise CommandError("The database is of an earlier release. Run `gacc backup`, then `gacc upgrade`.")


def upgrade() -> None:
    refuse_a_later_release(applied_migrations(), "The database")
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    if has_office():
        load_reference_lists()  # a new release may bring more


def models_after(migrations: Migrations) -> dict[str, type[models.Model]]:
    """By table, as they stood then. Today's models would not fit the tables of an earlier release."""
    is_today = migrations == shipped_migrations()
    registry = apps if is_today else _shipped().project_state(sorted(migrations)).apps
    return {model._meta.db_table: model for model in registry.get_models(include_auto_created=True)}


def rebuild_tables(migrations: Migrations) -> None:
    """Drop the office's tables, and make those of a release. Other programs' tables stay."""
    ours = {*models_after(applied_migrations()), MigrationRecorder.Migration._meta.db_table}
    with connection.schema_editor() as editor:
        for table in ours.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
    executor = MigrationExecutor(connection)
    whole_plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate(None, [step for step in whole_plan if (step[0].app_label, step[0].name) in migrations])
