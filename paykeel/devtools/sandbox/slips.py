"""Generates Pix codes and boleto lines with valid check digits."""

import binascii
from datetime import date
from itertools import cycle

from stdnum import luhn

# One white pixel stands in for the QR code.
QR_IMAGE = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg=="


def pix_code(order_id: str, centavos: int) -> str:
    account = _field("00", "br.gov.bcb.pix") + _field("25", f"pix.example.com/qr/{order_id}")
    fields = {
        "00": "01",
        "01": "12",
        "26": account,
        "52": "0000",
        "53": "986",
        "54": f"{centavos // 100}.{centavos % 100:02d}",
        "58": "BR",
        "59": "SANDBOX",
        "60": "PORTO ALEGRE",
        "62": _field("05", "***"),
    }
    code = "".join(_field(*each) for each in fields.items()) + "6304"
    return f"{code}{binascii.crc_hqx(code.encode(), 0xFFFF):04X}"


def boleto_line(order_id: str, centavos: int, due: date) -> str:
    factor = ((due - date(1997, 10, 7)).days - 1000) % 9000 + 1000
    bank, value, free = "1979", f"{factor}{centavos % 10**10:010d}", order_id.zfill(25)
    weighted = zip(reversed(bank + value + free), cycle(range(2, 10)))
    check = 11 - sum(int(digit) * weight for digit, weight in weighted) % 11
    groups = [each + luhn.calc_check_digit(each) for each in (bank + free[:5], free[5:15], free[15:])]
    return " ".join([*(f"{each[:5]}.{each[5:]}" for each in groups), str(check if check < 10 else 1), value])


def _field(name: str, value: str) -> str:
    return f"{name}{len(value):02d}{value}"
