"""Normalizes e-mail addresses, tax numbers, phone numbers and postal codes as people type them.

Each function raises ValueError with the cause, and never with the input.
"""

import re
import unicodedata

import phonenumbers
from email_validator import EmailNotValidError, validate_email
from stdnum.br import cnpj, cpf

_PUNCTUATION = re.compile(r"[\s./\u2010-\u2015\u2212-]")


def read_email(text: str) -> str:
    """Lowercases the domain only, since a mail server may treat the rest as case-sensitive."""
    try:
        return validate_email(_plain(text), check_deliverability=False, test_environment=True).normalized
    except EmailNotValidError:
        raise ValueError("This is not an e-mail address, such as name@example.com") from None


def email_key(email: str) -> str:
    """The key by which customers are matched: addresses with the same key belong to one customer."""
    return email.lower()


def read_document(text: str) -> str:
    """A CPF of 11 digits, or a CNPJ of 14 characters, whose first twelve may be letters."""
    bare = _PUNCTUATION.sub("", _plain(text)).upper()
    if not re.fullmatch(r"[0-9]{11}|[0-9A-Z]{12}[0-9]{2}", bare):
        raise ValueError("A CPF has 11 digits, and a CNPJ 14 characters. Was a leading zero lost?")
    name, checker = ("CPF", cpf) if len(bare) == 11 else ("CNPJ", cnpj)
    if len(set(bare)) == 1 or not checker.is_valid(bare):
        raise ValueError(f"This {name}'s check digits are wrong")
    return bare


def read_phone(text: str, country: str | None) -> str:
    """Formats a number as E.164. Without a plus sign, it is read as local to `country`, or else Brazil."""
    try:
        number = phonenumbers.parse(_plain(text), country or "BR")
    except phonenumbers.NumberParseException:
        number = None
    has_letters = re.search(r"[^\W\d]", text)
    if number is None or number.extension or has_letters or not phonenumbers.is_valid_number(number):
        raise ValueError("This is not a phone number with its area code, such as +55 11 99123-4567")
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def read_country(text: str) -> str:
    if (code := _plain(text).upper()) not in phonenumbers.SUPPORTED_REGIONS:
        raise ValueError("This is not a two-letter country code, such as BR")
    return code


def read_postal_code(text: str, country: str) -> str:
    if country != "BR":
        return _plain(text)
    if not re.fullmatch(r"[0-9]{8}", bare := _PUNCTUATION.sub("", _plain(text))):
        raise ValueError("A CEP has 8 digits. Was a leading zero lost?")
    return bare


def _plain(text: str) -> str:
    """Full-width characters become ordinary ones, and the invisible marks that pasting brings are dropped."""
    return "".join(
        each for each in unicodedata.normalize("NFKC", text) if unicodedata.category(each) != "Cf"
    ).strip()
