"""The rows. Their constraints, indexes and triggers are in the migrations."""

# So that whoever imports one table has the metadata of all.
from paykeel.store.tables import (
    billing,
    checkouts,
    disputes,
    erasures,
    events,
    installations,
    journal,
    merchants,
    mirrors,
    payments,
    reconciliation,
    requests,
    set_aside,
    vault,
)

__all__ = [
    "billing",
    "checkouts",
    "disputes",
    "erasures",
    "events",
    "installations",
    "journal",
    "merchants",
    "mirrors",
    "payments",
    "reconciliation",
    "requests",
    "set_aside",
    "vault",
]
