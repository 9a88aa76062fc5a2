"""Builds NACHA files of returns."""

from datetime import date


def nacha_records(*entries, effective=date(2027, 3, 15)):
    """Each entry is (transaction code, cents, identification number, return code)."""
    records = [
        "101 011000015 0210000212703170630A094101" + "FIRST BANK".ljust(23) + "MUG SHOP",
        f"5200{'MUG SHOP':36}1234567890WEB{'ORDERS':16}{effective:%y%m%d}0761021000020000001",
    ]
    for at, (kind, cents, identification, code) in enumerate(entries, 1):
        trace = f"02100002{at:07}"
        records.append(
            f"6{kind}011000015{'55501234':17}{cents:010}{identification:15}{'ANA SOUZA':22}S 1{trace}"
        )
        records.append(
            f"{'799' if code[0] == 'R' else '798'}{code}01100001{at:07}{'':6}02100002{'':44}{trace}"
        )
    debit, credit = (sum(each[1] for each in entries if each[0] % 10 == last) for last in (6, 1))
    sums = f"{1100001 * len(entries):010}{debit:012}{credit:012}"
    records.append(f"8200{2 * len(entries):06}{sums}1234567890{'':25}021000020000001")
    records.append(f"9000001{len(records) // 10 + 1:06}{2 * len(entries):08}{sums}")
    return [each.ljust(94) for each in records] + ["9" * 94] * (-len(records) % 10)
