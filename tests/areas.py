"""Loading an area is most of a short test's time, so each is loaded once and its rows copied after that."""

from datetime import time

from django.apps import apps
from django.db import connection, transaction

from gacc.setup import load_area
from office.models import Area

_rows_by_area = {}


def loaded_area(name):
    if name not in _rows_by_area:
        load_area(name)
        _rows_by_area[name] = _read_rows()
    else:
        with transaction.atomic(), connection.cursor() as cursor:
            for statement, rows in _rows_by_area[name].items():
                cursor.executemany(statement, rows)
    return Area.objects.get()


def _read_rows():
    found, quote = {}, connection.ops.quote_name
    with connection.cursor() as cursor:
        for app in ("office", "incidents", "reporting"):
            for model in apps.get_app_config(app).get_models(include_auto_created=True):
                table = quote(model._meta.db_table)
                cursor.execute(f"SELECT * FROM {table}")
                columns = [quote(column[0]) for column in cursor.description]
                # SQLite reads a time of day, but does not take one back.
                if rows := [[str(v) if isinstance(v, time) else v for v in row] for row in cursor.fetchall()]:
                    marks = ", ".join(["%s"] * len(columns))
                    found[f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})"] = rows
    return found
