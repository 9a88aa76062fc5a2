"""Reads a file of subscriptions. Every row is read with its true amount and state, or refused."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Any

from paykeel.cli.csv_dates import DateOrder, in_zone, read_dates
from paykeel.cli.csv_files import BadRow, is_in_utc, plain_word, read_table, read_text
from paykeel.cli.subscription_import.cells import BadCell, Cells, Inactive, is_nothing
from paykeel.cli.subscription_import.formats import FORMATS, PAYKEEL, Format
from paykeel.cli.subscription_import.pricing import HIDDEN_CHARGES, interval_in, pricing_in
from paykeel.cli.subscription_import.unread_columns import check_unread
from paykeel.domain.errors import Failure
from paykeel.domain.identities import email_key, read_email
from paykeel.domain.text import contains_card_number, is_card_number

MAX_ROWS = 100_000

Json = dict[str, Any]

_MOST_ROWS_SHOWN = 20
_ADDRESS = ("line1", "number", "line2", "district", "city", "state", "postal_code", "country")
_IDS = ("token", "provider_customer_id", "reference")
_DATES = ("next_billing_date", "current_period_start", "trial_end")
_TYPES = {"card": "card", "cartao": "card", "cartaodecredito": "card", "creditcard": "card", "ach": "ach"}
_ACTIVE = ("active", "wcactive", "ativo", "ativa")
_ON_TRIAL = ("trialing", "intrial", "ontrial", "trial")
# A column headed "State" can hold a part of the address, or the subscription's status.
_IS_STATUS = re.compile(
    "(?:in)?ac?tiv|(?:in)?trial|cancel|paus|expir|suspen|pastdue|unpaid|onhold|nonrenew|pend|fail"
)


class BadRows(Failure):
    def __init__(self, faults: list[BadRow]) -> None:
        more = len(faults) - _MOST_ROWS_SHOWN
        lines = [*map(str, faults[:_MOST_ROWS_SHOWN]), *([f"And {more} more."] if more > 0 else [])]
        super().__init__("\n".join(lines))


@dataclass
class SubscriptionFile:
    # The API's rows, by row number.
    rows: dict[int, Json] = field(default_factory=dict)
    # Each row's cells, which know the heading that each of the API's fields came from.
    cells: dict[int, Cells] = field(default_factory=dict)
    # What the operator should know before relying on the import.
    notes: list[str] = field(default_factory=list)


def read_subscriptions(
    path: Path,
    *,
    encoding: str | None = None,
    date_order: DateOrder | None = None,
    decimal_mark: str | None = None,
    zone: tzinfo | None = None,
    ignored: Collection[str] = (),
    skip_inactive: bool = False,
) -> SubscriptionFile:
    kinds = [each.columns for each in FORMATS]
    table = read_table(read_text(path, encoding), kinds, max_rows=MAX_ROWS, ignored=ignored)
    source = FORMATS[kinds.index(table.columns)]
    given = {*table.headings, *(["token"] if "payment_meta" in table.headings else [])}
    if missing := " and ".join(each for each in ("email", "token") if each not in given):
        raise Failure(f"This is a {source.name} file. Add columns to it for each row's {missing}.")

    found, faults, skipped = SubscriptionFile(), [], []
    for row in table.rows:
        cells = Cells.of(row, table.headings)
        try:
            if _IS_STATUS.match(plain_word(cells.get("state", ""))):
                cells.derive("status", cells.pop("state"), "state")
            if plain_word(cells.get("status", "active")) not in (*_ACTIVE, *_ON_TRIAL):
                advice = "Remove the row, or pass --skip-inactive"
                raise Inactive(f"{cells.heading('status')} is not active, and it would be billed. {advice}")
            check_unread(row.others, source.accepted_by_key)
            found.rows[row.number], found.cells[row.number] = (
                _subscription_in(cells, source, decimal_mark),
                cells,
            )
        except BadCell as error:
            if skip_inactive and isinstance(error, Inactive):
                skipped.append(row.number)
            else:
                faults.append(BadRow(row.number, f"{error}."))
    if faults := faults or _clashes(found.rows):
        raise BadRows(faults)
    _add_dates(found, date_order, UTC if source.is_utc and zone is None else zone)
    found.notes = _notes_on(found.rows, source, skipped)
    return found


def _subscription_in(cells: Cells, source: Format, decimal_mark: str | None) -> Json:
    if source.adjust:
        source.adjust(cells)
    _fill_in(cells)
    _require_importable(cells)
    try:
        email = read_email(cells["email"])
    except ValueError as error:
        raise BadCell(f"{cells.heading('email')}: {error}") from None
    customer = {"email": email, **cells.picked("name", "phone", "document")}
    # A country alone is no address.
    address = cells.picked(*_ADDRESS) if "line1" in cells else None
    if (kind := _TYPES.get(plain_word(cells.get("type", "card")))) is None:
        raise cells.fault("type", "must be card or ach")
    last_four, year = cells.whole_number("last_four"), cells.whole_number("exp_year")
    subscription = {
        "customer": customer | ({"address": address} if address else {}),
        **cells.picked(*_IDS, "brand", "price_id"),
        "type": kind,
        "last_four": None if last_four is None else f"{last_four:04}",
        "exp_month": cells.whole_number("exp_month"),
        "exp_year": year + 2000 if year and year < 100 else year,
        "product": cells.get("product", "").lower() or None,
        **pricing_in(cells, decimal_mark, has_hidden_charges=source.has_hidden_charges),
        "interval": interval_in(cells),
        "anchor_day": cells.whole_number("anchor_day"),
    }
    return {name: value for name, value in subscription.items() if value is not None}


def _fill_in(cells: Cells) -> None:
    for column in (*_DATES, "current_period_end"):
        if is_nothing(cells.get(column, "")):
            cells.pop(column, None)
    cells.derive("name", " ".join(cells.picked("first_name", "last_name").values()), "first_name")
    cells.derive("provider_customer_id", cells.get("customer_id"), "customer_id")
    for column in ("current_period_end", "trial_end"):
        cells.derive("next_billing_date", cells.get(column), column)
    if plain_word(cells.get("status", "")) in _ON_TRIAL:
        cells.derive("trial_end", cells.get("next_billing_date"), "next_billing_date")


def _require_importable(cells: Cells) -> None:
    for name, cell in cells.items():
        # Skip tax and phone numbers, since some pass the card number check by chance.
        is_suspect = name not in ("document", "phone") and contains_card_number(cell)
        if is_suspect or (name == "token" and is_card_number(cell)):
            raise cells.fault(name, "holds a card number. Paykeel takes only the provider's tokens")
        if name in (*_IDS, "document", "phone") and re.fullmatch(r"[0-9]([.,][0-9]+)?E\+[0-9]+", cell, re.I):
            cause = (
                f"A spreadsheet has rounded {cells.heading(name)}. Export it again, with the column as text"
            )
            raise BadCell(cause)
    for name in ("email", "token", "next_billing_date"):
        if name not in cells:
            heading = cells.heading(name)
            raise BadCell(f"It has no {name}" + ("" if heading == name else f" in {heading}"))


def _add_dates(found: SubscriptionFile, order: DateOrder | None, zone: tzinfo | None) -> None:
    """Reads all of the file's dates together, so that any of them can settle the order of day and month."""
    places = [
        (number, cells, column) for number, cells in found.cells.items() for column in cells.picked(*_DATES)
    ]
    dates = read_dates(
        {(number, cells.heading(column)): cells[column] for number, cells, column in places}, order
    )
    for number, cells, column in places:
        heading = cells.heading(column)
        found.rows[number][column] = in_zone(dates[number, heading], UTC if is_in_utc(heading) else zone)


def _notes_on(rows: Mapping[int, Json], source: Format, skipped: list[int]) -> list[str]:
    notes = [] if source is PAYKEEL else [f"Read as a {source.name} file. {source.caution or ''}".strip()]
    if skipped:
        notes.append(f"Left out as inactive: {_listed(skipped)}.")
    with_hidden_charges = [
        number
        for number, row in rows.items()
        if any(item["description"] == HIDDEN_CHARGES for item in row.get("extra_items", ()))
    ]
    if with_hidden_charges:
        notes.append(
            f"The next amount is more than the plan's in {_listed(with_hidden_charges)}. The rest is billed"
            f' every period as "{HIDDEN_CHARGES}". To invoice it as tax, add a tax_percent column first.'
        )
    return notes


def _listed(numbers: list[int]) -> str:
    more = len(numbers) - _MOST_ROWS_SHOWN
    listed = ", ".join(map(str, numbers[:_MOST_ROWS_SHOWN]))
    return f"{'row' if len(numbers) == 1 else 'rows'} {listed}" + (f" and {more} more" if more > 0 else "")


def _clashes(subscriptions: Mapping[int, Json]) -> list[BadRow]:
    """Finds rows that conflict. The server sees one batch at a time, so would find them only mid-import."""
    faults = []
    owners: dict[str, tuple[int, tuple[str, str | None]]] = {}
    first_rows: dict[str, int] = {}
    for number, each in subscriptions.items():
        email = email_key(each["customer"]["email"])
        owner = (email, each.get("provider_customer_id"))
        token_row, first_owner = owners.setdefault(each["token"], (number, owner))
        first_row = first_rows.setdefault(email, number)
        pair = (subscriptions[first_row], each)
        are_referenced = all("reference" in row for row in pair)
        are_products = all("reference" not in row and row.keys() & {"price_id", "product"} for row in pair)
        if first_owner != owner:
            faults.append(BadRow(number, f"Row {token_row} has the same token, for another customer."))
        elif first_row != number and not (are_referenced or are_products):
            cause = f"Row {first_row} has the same customer. Remove one, or give each its own reference."
            faults.append(BadRow(number, cause))
    return faults
