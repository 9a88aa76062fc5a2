"""From a CSV of subscriptions to the rows that the API imports."""

import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from paykeel.cli.csv_amounts import read_amount
from paykeel.cli.csv_dates import DateOrder, read_dates
from paykeel.cli.csv_files import BadRow, Columns, Row, plain_word, read_table, read_text
from paykeel.domain.errors import Failure
from paykeel.domain.identities import email_key, read_email
from paykeel.domain.money import is_currency
from paykeel.domain.text import contains_card_number, is_card_number

MAX_ROWS = 100_000

Json = dict[str, Any]

_MOST_FAULTS_SHOWN = 20
_COLUMNS = Columns(
    headings={
        "email": ("customer email", "email address", "email do cliente"),
        "name": ("customer name", "nome", "nome do cliente"),
        "phone": ("telefone", "celular"),
        "document": ("documento", "cpf", "cnpj", "cpf/cnpj"),
        "line1": ("street", "address", "rua", "logradouro", "endereço"),
        "number": ("número",),
        "line2": ("complemento",),
        "district": ("bairro",),
        "city": ("cidade",),
        "state": ("estado", "uf"),
        "postal_code": ("zip", "cep"),
        "country": ("país",),
        "token": ("provider token", "payment method id", "card id", "token do cartão"),
        "provider_customer_id": ("customer id", "id do cliente"),
        "type": ("method type", "forma de pagamento"),
        "brand": ("bandeira",),
        "last_four": ("last4", "final do cartão"),
        "exp_month": ("mês de validade",),
        "exp_year": ("ano de validade",),
        "price_id": (),
        "product": ("slug", "produto"),
        "amount": ("valor",),
        "currency": ("moeda",),
        "interval": ("intervalo", "periodicidade"),
        "interval_count": (),
        "next_billing_date": ("next billing", "current period end", "próxima cobrança", "próximo vencimento"),
        "anchor_day": ("billing day", "dia de cobrança", "dia de vencimento"),
        "reference": ("subscription id", "referência", "id da assinatura"),
        "status": ("situação",),
        "cancel_at_period_end": (),
    },
    required=(("email", "token", "next_billing_date"),),
)
_ADDRESS = ("line1", "number", "line2", "district", "city", "state", "postal_code", "country")
_IDS = ("token", "provider_customer_id", "reference")
_UNITS = {
    ("day", 1): "day days daily dia dias diario diaria",
    ("week", 1): "week weeks weekly semana semanas semanal",
    ("month", 1): "month months monthly mes meses mensal",
    ("month", 2): "bimestral",
    ("month", 3): "quarter quarterly trimestre trimestral",
    ("month", 6): "semiannual semestre semestral",
    ("year", 1): "year years yearly annual annually ano anos anual",
}
_INTERVALS = {word: interval for interval, words in _UNITS.items() for word in words.split()}
_TYPES = {"card": "card", "cartao": "card", "cartaodecredito": "card", "creditcard": "card", "ach": "ach"}
_LIVE = ("active", "trialing", "ativo", "ativa")
_NO = ("", "false", "no", "0", "falso", "nao")


class BadRows(Failure):
    def __init__(self, faults: list[BadRow]) -> None:
        more = len(faults) - _MOST_FAULTS_SHOWN
        lines = [*map(str, faults[:_MOST_FAULTS_SHOWN]), *([f"And {more} more."] if more > 0 else [])]
        super().__init__("\n".join(lines))


def read_subscriptions(
    path: Path,
    *,
    encoding: str | None = None,
    date_order: DateOrder | None = None,
    decimal_mark: str | None = None,
) -> dict[int, Json]:
    """Returns the file's subscriptions by row number."""
    table = read_table(read_text(path, encoding), [_COLUMNS], max_rows=MAX_ROWS)
    rows = [_as_typed(row) for row in table.rows]
    subscriptions, faults = {}, []
    for row in rows:
        try:
            subscriptions[row.number] = _subscription_in(row.cells, decimal_mark)
        except ValueError as error:
            faults.append(BadRow(row.number, f"{error}."))
    if faults := faults or _clashes(subscriptions):
        raise BadRows(faults)
    for number, day in read_dates(rows, "next_billing_date", date_order).items():
        subscriptions[number]["next_billing_date"] = day
    return subscriptions


def _as_typed(row: Row) -> Row:
    """Normalizes spaces, and removes the `="…"` or `'` that marks a spreadsheet cell as text."""
    unmarked = {name: re.sub(r"""^="(.*)"$|^'(?=[0-9+])""", r"\1", cell) for name, cell in row.cells.items()}
    return Row(
        row.number,
        {
            name: unicodedata.normalize("NFC", " ".join(cell.split()))
            for name, cell in unmarked.items()
            if cell
        },
    )


def _subscription_in(cells: Mapping[str, str], decimal_mark: str | None) -> Json:
    _require_importable(cells)
    try:
        email = read_email(cells["email"])
    except ValueError as error:
        raise ValueError(f"email: {error}") from None
    customer = {"email": email, **_picked(cells, "name", "phone", "document")}
    # A country alone is no address.
    address = _picked(cells, *_ADDRESS) if "line1" in cells else None
    if (kind := _TYPES.get(plain_word(cells.get("type", "card")))) is None:
        raise ValueError("type must be card or ach")
    last_four, year = _whole_number(cells, "last_four"), _whole_number(cells, "exp_year")
    subscription = {
        "customer": customer | ({"address": address} if address else {}),
        **_picked(cells, *_IDS, "brand", "price_id"),
        "type": kind,
        "last_four": None if last_four is None else f"{last_four:04}",
        "exp_month": _whole_number(cells, "exp_month"),
        "exp_year": year + 2000 if year and year < 100 else year,
        "product": cells.get("product", "").lower() or None,
        **_money_in(cells, decimal_mark),
        "interval": _interval_in(cells),
        "anchor_day": _whole_number(cells, "anchor_day"),
    }
    return {name: value for name, value in subscription.items() if value is not None}


def _require_importable(cells: Mapping[str, str]) -> None:
    for name, cell in cells.items():
        # Skip tax and phone numbers, since some pass the card number check by chance.
        is_suspect = name not in ("document", "phone") and contains_card_number(cell)
        if is_suspect or (name == "token" and is_card_number(cell)):
            raise ValueError(f"{name} holds a card number. Paykeel takes only the provider's tokens")
        if name in (*_IDS, "document", "phone") and re.fullmatch(r"[0-9]([.,][0-9]+)?E\+[0-9]+", cell, re.I):
            raise ValueError(f"A spreadsheet has rounded {name}. Export it again, with the column as text")
    for name in ("email", "token"):
        if name not in cells:
            raise ValueError(f"It has no {name}")
    if plain_word(cells.get("status", "active")) not in _LIVE:
        raise ValueError("Its status is not active, and it would be billed. Remove the row")
    if plain_word(cells.get("cancel_at_period_end", "")) not in _NO:
        raise ValueError("It is set to end with its period, and it would be billed. Remove the row")


def _money_in(cells: Mapping[str, str], decimal_mark: str | None) -> Json:
    currency = cells.get("currency", "").upper()
    if (currency or "amount" in cells) and not is_currency(currency):
        raise ValueError("currency must be an ISO 4217 code, such as USD")
    try:
        amount = read_amount(cells["amount"], currency, decimal_mark) if "amount" in cells else None
    except ValueError as error:
        advice = ". Pass --decimal-mark" if "ambiguous" in str(error) else ""
        raise ValueError(f"amount {error}{advice}") from None
    return {"amount": amount, "currency": currency or None}


def _interval_in(cells: Mapping[str, str]) -> Json | None:
    count = _whole_number(cells, "interval_count")
    if "interval" not in cells and count is None:
        return None
    found = re.fullmatch(r"(?:([0-9]{1,4})\s*)?(\D+)", cells.get("interval", ""))
    if found is None or plain_word(found[2]) not in _INTERVALS:
        raise ValueError("interval must be such as month, 3 months, yearly or mensal")
    unit, length = _INTERVALS[plain_word(found[2])]
    length *= int(found[1] or 1)
    if length != 1 and count not in (None, length):
        raise ValueError("interval and interval_count disagree")
    return {"unit": unit, "count": length if count is None else count}


def _whole_number(cells: Mapping[str, str], column: str) -> int | None:
    if column not in cells:
        return None
    if found := re.fullmatch(r"([0-9]{1,4})(?:[.,]00?)?", cells[column]):
        return int(found[1])
    raise ValueError(f"{column} must be a whole number, of four digits at most")


def _picked(cells: Mapping[str, str], *names: str) -> Json:
    return {name: cells[name] for name in names if name in cells}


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
