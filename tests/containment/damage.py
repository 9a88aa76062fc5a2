"""Making a row unreadable for a while, and seeing what was set aside."""

from contextlib import contextmanager

from tests.harness import eventually, key_of, sql

JUNK = b"junk"
UNKNOWN = "from_a_later_version"


def change(stack, table, item, assignments):
    sql(stack, f"UPDATE {table} SET {assignments} WHERE id = %s", key_of(item["id"]))


@contextmanager
def damaged(stack, table, item, column, value):
    key, setting = key_of(item["id"]), f"UPDATE {table} SET {column} = %s WHERE id = %s"
    (row,) = sql(stack, f"SELECT {column}::text FROM {table} WHERE id = %s", key)
    sql(stack, setting, value, key)
    try:
        yield
    finally:
        sql(stack, setting, row[column], key)


def set_aside(stack, row_id):
    """By job, the entries whose row id starts with this."""
    return {
        each["job"]: each for each in sql(stack, "SELECT * FROM set_aside_rows WHERE row_id ^@ %s", row_id)
    }


def until_set_aside(stack, job, row_id, failures=1):
    def probe():
        entry = set_aside(stack, row_id).get(job)
        return entry and entry["failures"] >= failures and entry

    return eventually(probe)


def until_cleared(stack, row_id):
    eventually(lambda: not set_aside(stack, row_id))
