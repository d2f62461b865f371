"""An index of every three letters in names and identifiers, so that a search need not read each incident.

It only narrows a search, whose own condition still decides. Where the database cannot make one, all rows are read.
"""

from collections.abc import Collection
from contextlib import suppress

from django.db import DatabaseError, connection, transaction
from django.db.models import Q

from office.data.narrowing import ids

FEW = 1000  # any more, and the newest incidents fill a page sooner
SHORTEST = 3

_TABLE, _INDEX = "incidents_incident", "incidents_text"
_COLUMNS = ("name", "former_names", "unique_fire_id", "former_fire_ids", "fire_code", "complex_name")
_ALL_TEXT = "UPPER({})".format(" || ' ' || ".join(_COLUMNS))


def may_hold(texts: Collection[str]) -> Q | None:
    """Takes in every incident that has one of these texts. None unless they are known to be few."""
    if min(map(len, texts)) < SHORTEST:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            either = " OR ".join([f"{_ALL_TEXT} LIKE UPPER(%s)"] * len(texts))
            patterns = [f"%{connection.ops.prep_for_like_query(text)}%" for text in texts]
            cursor.execute(f"SELECT id FROM {_TABLE} WHERE {either} LIMIT {FEW + 1}", patterns)
        elif _is_kept_by_sqlite():
            phrases = " OR ".join('"{}"'.format(text.replace('"', '""')) for text in texts)
            cursor.execute(f"SELECT rowid FROM {_INDEX} WHERE {_INDEX} MATCH %s LIMIT {FEW + 1}", [phrases])
        else:
            return None
        found = [pk for (pk,) in cursor.fetchall()]
    return Q(pk__in=ids(found)) if len(found) <= FEW else None


def ensure_text_index(**_: object) -> None:
    """After every migration, since SQLite drops a table's triggers when it changes the table."""
    if _TABLE not in connection.introspection.table_names():
        return
    with suppress(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
        for statement in _for_postgresql() if connection.vendor == "postgresql" else _for_sqlite():
            cursor.execute(statement)


def _for_postgresql() -> list[str]:
    return [
        "CREATE EXTENSION IF NOT EXISTS pg_trgm",
        f"CREATE INDEX IF NOT EXISTS {_INDEX} ON {_TABLE} USING gin ({_ALL_TEXT} gin_trgm_ops)",
    ]


def _for_sqlite() -> list[str]:
    if _is_kept_by_sqlite():
        return []
    names, old, new = (", ".join(f"{row}{name}" for name in _COLUMNS) for row in ("", "old.", "new."))
    add = f"INSERT INTO {_INDEX} (rowid, {names}) VALUES (new.id, {new});"
    remove = f"INSERT INTO {_INDEX} ({_INDEX}, rowid, {names}) VALUES ('delete', old.id, {old});"
    return [
        f"DROP TABLE IF EXISTS {_INDEX}",
        f"CREATE VIRTUAL TABLE {_INDEX} USING fts5({names}, content={_TABLE}, content_rowid=id, "
        "columnsize=0, tokenize=trigram)",
        f"CREATE TRIGGER {_INDEX}_added AFTER INSERT ON {_TABLE} BEGIN {add} END",
        f"CREATE TRIGGER {_INDEX}_removed AFTER DELETE ON {_TABLE} BEGIN {remove} END",
        f"CREATE TRIGGER {_INDEX}_changed AFTER UPDATE ON {_TABLE} WHEN ({old}) <> ({new}) "
        f"BEGIN {remove} {add} END",
        f"INSERT INTO {_INDEX} ({_INDEX}) VALUES ('rebuild')",
    ]


def _is_kept_by_sqlite() -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM sqlite_master WHERE name = '{_INDEX}_added'")
        return cursor.fetchone() is not None
