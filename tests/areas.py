"""Loading an area is most of a short test's time, so each is loaded once and its rows copied after that."""

from datetime import date, time

from django.apps import apps
from django.db import connection, transaction

from gacc.setup import load_area
from office.models import Area
from preparedness.models import WorksheetSettings
from reporting.models import SitSettings

MOST_VALUES = 30_000  # SQLite takes 32,766 in one statement

_inserts_by_area = {}


def loaded_area(name):
    if name not in _inserts_by_area:
        load_area(name)
        # Or else what is due would depend on the day that the tests run. Their own tests set another.
        for settings in (SitSettings, WorksheetSettings):
            settings.objects.update(first_day=date(2199, 1, 1))
        _inserts_by_area[name] = list(inserts())
    else:
        replay(_inserts_by_area[name])
    return Area.objects.get()


def replay(statements):
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(*statement)


class KeptArea:
    """Great Basin, in a transaction that stays open from one test to the next. Each rolls back to a savepoint."""

    def __init__(self):
        self.block = None

    def keep(self):
        if connection.needs_rollback:  # the last test broke the connection
            self.drop()
        if not self.block:
            self.block = transaction.atomic()
            self.block.__enter__()
            loaded_area("great-basin")
            connection.check_constraints()  # or else PostgreSQL would check these rows after every test

    def drop(self):
        if self.block:
            block, self.block = self.block, None
            transaction.set_rollback(True)
            block.__exit__(None, None, None)


def inserts():
    """Statements that put back the rows of our own tables."""
    quote = connection.ops.quote_name
    with connection.cursor() as cursor:
        for app in ("office", "incidents", "dispatch", "reporting", "preparedness"):
            for model in apps.get_app_config(app).get_models(include_auto_created=True):
                table = quote(model._meta.db_table)
                cursor.execute(f"SELECT * FROM {table}")
                columns = [quote(column[0]) for column in cursor.description]
                while rows := cursor.fetchmany(MOST_VALUES // len(columns)):
                    yield _insert(table, columns, rows)


def _insert(table, columns, rows):
    marks = f"({', '.join(['%s'] * len(columns))})"
    statement = f"INSERT INTO {table} ({', '.join(columns)}) VALUES {', '.join([marks] * len(rows))}"
    # SQLite reads a time of day, but does not take one back.
    values = [str(value) if isinstance(value, time) else value for row in rows for value in row]
    if connection.vendor == "postgresql":  # whose driver would quote every value again for every test
        return connection.ops.compose_sql(statement, values), None
    return statement, values
