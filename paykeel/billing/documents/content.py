"""Turns an invoice or credit note into the text of its PDF, in the buyer's language and formats."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any
from zoneinfo import ZoneInfo

from babel import Locale
from babel.dates import format_date
from babel.numbers import format_decimal
from stdnum.br import cnpj, cpf
from stdnum.us import ein

from paykeel.billing.documents.phrases import PHRASES
from paykeel.billing.tables import PLAIN_DESCRIPTION
from paykeel.domain.invoicing.lines import InvoiceLine, Rate
from paykeel.domain.invoicing.rounding import round_half_up
from paykeel.domain.money import exponent, for_buyer
from paykeel.domain.parties import Parties, TaxId, TaxIdType, TaxStatus
from paykeel.domain.text import one_line

_PUNCTUATED = {TaxIdType.CPF: cpf.format, TaxIdType.CNPJ: cnpj.format, TaxIdType.EIN: ein.format}
# Addresses in these countries have the postal code after the city and state.
_POSTAL_CODE_LAST = frozenset({"AU", "CA", "GB", "IE", "IN", "NZ", "US"})


class DocumentKind(StrEnum):
    INVOICE = "invoice"
    CREDIT_NOTE = "credit_note"
    DRAFT = "draft"
    # For an invoice that has no number: it is older than numbering, or a provider issued it.
    STATEMENT = "statement"


@dataclass(frozen=True, repr=False)
class Document:
    """The facts that a PDF shows."""

    kind: DocumentKind
    id: str
    number: str | None
    issued_at: datetime
    livemode: bool
    currency: str
    parties: Parties
    lines: Sequence[InvoiceLine]
    is_void: bool = False
    # The customer's balance before the invoice, below zero for credit, and what is left to charge after it.
    starting_balance: int = 0
    amount_due: int | None = None
    # The number and date of the invoice that a credit note credits.
    credits: tuple[str, datetime] | None = None
    memo: str | None = None


def content_of(document: Document) -> dict[str, Any]:
    """The data that `document.typ` lays out. Every amount and date is text already."""
    return _Writer(document).content()


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document, self._lines = document, document.lines
        self._seller, self._locale = document.parties.seller, document.parties.locale
        self._language = self._locale.partition("_")[0]
        self._zone = ZoneInfo(document.parties.time_zone)

    def content(self) -> dict[str, Any]:
        document, seller, buyer = self._document, self._seller, self._document.parties.buyer
        is_draft, issued = document.kind is DocumentKind.DRAFT, document.issued_at.astimezone(self._zone)
        return {
            "language": self._language,
            "words": PHRASES[self._language],
            "title": self._say(document.kind),
            "number": document.number,
            "issued": {"year": issued.year, "month": issued.month, "day": issued.day},
            "watermark": self._say("void") if document.is_void else self._say("draft") if is_draft else None,
            "notices": self._notices(),
            "facts": self._facts(),
            "seller": self._party(seller.legal_name, seller.address, seller.tax_ids, seller.support_email),
            "buyer": self._party(buyer.name, buyer.address, buyer.tax_ids, buyer.email),
            "columns": self._columns(),
            "lines": [self._line(each) for each in self._lines],
            "totals": self._totals(),
            "notes": [*self._tax_notes(), *_lines_of(document.memo)],
            "footer": _lines_of(seller.footer),
        }

    def _notices(self) -> list[str]:
        document = self._document
        applies = {
            "test_notice": not document.livemode,
            "void_notice": document.is_void,
            "draft_notice": document.kind is DocumentKind.DRAFT,
            "statement_notice": document.kind is DocumentKind.STATEMENT,
        }
        return [self._say(phrase) for phrase, is_shown in applies.items() if is_shown]

    def _facts(self) -> list[tuple[str, str]]:
        document = self._document
        facts = [(self._say("issued" if document.number else "date"), self._day(document.issued_at))]
        if document.credits:
            number, issued_at = document.credits
            invoice = self._say("invoice_of", number=number, date=self._day(issued_at))
            facts.append((self._say("credits"), invoice))
        return [*facts, (self._say("reference"), document.id)]

    def _party(
        self, name: str | None, address: dict[str, str | None] | None, ids: list[TaxId], email: str | None
    ) -> list[str]:
        details = [name, *(self._address(address) if address else ()), email, *map(self._tax_id, ids)]
        return [one_line(each) for each in details if each] or [self._say("erased")]

    def _address(self, address: dict[str, str | None]) -> list[str | None]:
        def joined(separator: str, *names: str) -> str:
            return separator.join(filter(None, map(address.get, names)))

        country, code = address.get("country") or "", address.get("postal_code") or ""
        code = f"{code[:5]}-{code[5:]}" if country == "BR" and code.isdigit() else code
        place = joined(", ", "city", "state")
        if country in _POSTAL_CODE_LAST:
            street, town = joined(" ", "number", "line1"), f"{place} {code}"
        else:
            street, town = joined(", " if country == "BR" else " ", "line1", "number"), f"{code} {place}"
        country_name = Locale.parse(self._locale).territories.get(country, country)
        return [street, joined(", ", "line2", "district"), town, country_name]

    def _tax_id(self, tax_id: TaxId) -> str:
        label = self._say("vat") if tax_id.type is TaxIdType.VAT else tax_id.type.upper()
        return f"{label} {_PUNCTUATED.get(tax_id.type, str)(tax_id.value)}"

    def _columns(self) -> list[str]:
        """The columns after the description. A credit note credits amounts, and not quantities."""
        counted = [] if self._document.kind is DocumentKind.CREDIT_NOTE else ["quantity", "unit_price"]
        return [*counted, *(["tax"] if any(line.taxes for line in self._lines) else []), "amount"]

    def _line(self, line: InvoiceLine) -> dict[str, list[str]]:
        """Each cell is its main text, followed by any details in small print."""
        is_plain = line.description == PLAIN_DESCRIPTION
        name = self._say("subscription") if is_plain else one_line(line.description)
        description = [self._say(f"proration_{line.proration}", name=name) if line.proration else name]
        if line.usage:
            description = [self._say(f"usage_{line.usage}", name=name)]
        if self._document.kind is DocumentKind.CREDIT_NOTE and line.proration and line.amount < 0:
            description = [self._say("credit_taken_back", name=name)]
        if line.period_start and line.period_end:
            start, end = self._day(line.period_start), self._day(line.period_end)
            description.append(self._say("period", start=start, end=end))
        if line.discount:
            description.append(self._say("line_discount", amount=self._money(line.discount)))
        return {
            "description": description,
            "quantity": [self._number(line.quantity)],
            "unit_price": self._unit_price(line),
            "tax": ["\n".join(map(self._rate, line.taxes))],
            "amount": [self._money(line.amount)],
        }

    def _unit_price(self, line: InvoiceLine) -> list[str]:
        """The law asks for the unit price before tax, so a price that includes tax is shown both ways."""
        if line.unit_amount_decimal is None and Decimal(line.quantity) != 1:
            return [""]
        price = Decimal(line.unit_amount_decimal or line.amount)
        discounted = line.amount - line.discount
        if line.net == discounted:
            return [self._money(price)]
        places = 0 if price == int(price) else len(format(price, "f").partition(".")[2]) + 2
        before_tax = round_half_up(Fraction(price) * line.net / discounted * 10**places)
        shown = self._money(Decimal(before_tax).scaleb(-places))
        return [self._money(price), self._say("before_tax", amount=shown)]

    def _totals(self) -> list[dict[str, Any]]:
        document, lines = self._document, self._lines
        subtotal, discount = sum(each.amount for each in lines), sum(each.discount for each in lines)
        net, total = sum(each.net for each in lines), sum(each.total for each in lines)
        included = sum(tax.amount for each in lines for tax in each.taxes if tax.inclusive)
        # A buyer who is not taxed pays an inclusive price less the tax in it.
        removed = subtotal - discount - included - net
        rows = []

        def add(label: str, amount: int, *, shown: object = True, is_strong: bool = False) -> None:
            if shown:
                rows.append({"label": label, "amount": self._money(amount), "is_strong": is_strong})

        taxes = self._taxes()
        add(self._say("subtotal"), subtotal)
        add(self._say("discount"), -discount, shown=discount)
        add(self._say("tax_removed"), -removed, shown=removed)
        add(self._say("net"), net, shown=taxes and net != subtotal)
        for label, amount in taxes:
            add(label, amount)
        is_credit = document.kind is DocumentKind.CREDIT_NOTE
        add(self._say("total_credited" if is_credit else "total"), total, is_strong=True)
        if document.amount_due is not None and not document.is_void:
            # Credit beyond the total is not this invoice's concern.
            balance = max(document.starting_balance, -max(total, 0))
            carried = total + balance - document.amount_due
            add(self._say("balance_owed" if balance > 0 else "balance_applied"), balance, shown=balance)
            add(self._say("balance_carried"), -carried, shown=carried)
            add(self._say("due"), document.amount_due, is_strong=True)
        return rows

    def _taxes(self) -> list[tuple[str, int]]:
        """The taxable amount and the tax of each rate."""
        taxable: dict[tuple[str, str], int] = defaultdict(int)
        amounts: dict[tuple[str, str], int] = defaultdict(int)
        for line in self._lines:
            for tax in line.taxes:
                amounts[one_line(tax.name), self._rate(tax)] += tax.amount
            for key in {(one_line(tax.name), self._rate(tax)) for tax in line.taxes}:
                taxable[key] += line.net
        return [
            (self._say("tax_on", name=name, rate=rate, amount=self._money(taxable[name, rate])), amount)
            for (name, rate), amount in amounts.items()
        ]

    def _tax_notes(self) -> list[str]:
        seller, currency, notes = self._seller, self._document.currency, []
        tax, national = sum(each.tax for each in self._lines), seller.national_currency
        if tax and national and national != currency and (rate := seller.exchange_rates.get(currency)):
            scale = Fraction(10) ** (exponent(national) - exponent(currency))
            amount = for_buyer(round_half_up(tax * Fraction(rate) * scale), national, self._locale)
            figures = {"amount": amount, "rate": self._number(rate)}
            notes.append(self._say("national_tax", national=national, currency=currency, **figures))
        match self._document.parties.tax_status:
            case TaxStatus.EXEMPT:
                notes += [self._say("exempt"), *_lines_of(seller.exemption_ground)]
            case TaxStatus.REVERSE:
                notes.append(self._say("reverse"))
        has_brazilian_id = any(each.type in (TaxIdType.CPF, TaxIdType.CNPJ) for each in seller.tax_ids)
        if currency == "BRL" or has_brazilian_id or (seller.address or {}).get("country") == "BR":
            notes.append(self._say("not_nfse"))
        return notes

    def _say(self, phrase: str, **values: str) -> str:
        return PHRASES[self._language][phrase].format_map(values)

    def _money(self, amount: int | Decimal) -> str:
        return for_buyer(amount, self._document.currency, self._locale)

    def _number(self, number: int | str) -> str:
        return format_decimal(Decimal(number), locale=self._locale, decimal_quantization=False)

    def _rate(self, rate: Rate) -> str:
        percentage = f"{self._number(rate.percentage)}%"
        return self._say("included", rate=percentage) if rate.inclusive else percentage

    def _day(self, moment: datetime) -> str:
        return format_date(moment.astimezone(self._zone).date(), "medium", self._locale)


def _lines_of(text: str | None) -> list[str]:
    return [line for line in map(one_line, (text or "").splitlines()) if line]
