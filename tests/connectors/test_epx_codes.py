"""Answers that the simulator never gives."""

import pytest

from paykeel.connectors import MethodType, Result, Unreadable
from paykeel.connectors.epx import custom_pay, north
from paykeel.connectors.epx.replies import not_approved, outcome_from
from paykeel.connectors.epx.wire import read_fields, to_cents, to_dollars
from paykeel.runtime.http import Reply

pytestmark = pytest.mark.unit


def test_every_amount_survives_the_wire():
    assert all(to_cents(to_dollars(cents)) == cents for cents in (*range(3000), 999_999_999_999))
    assert [to_cents(each) for each in ("8.2", "20", ".05", "19.9900")] == [820, 2000, 5, 1999]


@pytest.mark.parametrize("text", ["", ".", "-1.00", "1e3", "1,00", "19.999", "NaN"])
def test_an_amount_is_never_guessed(text):
    with pytest.raises(Unreadable):
        to_cents(text)


@pytest.mark.parametrize(
    ("card_type", "avs", "cvv", "read_as"),
    [
        ("V", "W", "M", ("visa", "postal_code_only", "match")),
        ("S", "W", "Y", ("amex", "no_match", "match")),
        ("V", "D", "N", ("visa", "match", "no_match")),
        ("S", "D", "P", ("amex", "postal_code_only", "unchecked")),
        ("R", "U", "", ("discover", "unchecked", None)),
    ],
)
def test_checks_are_read_by_brand(card_type, avs, cvv, read_as):
    details = outcome_from(
        Result.SUCCEEDED, {"AUTH_CARD_TYPE": card_type, "AUTH_AVS": avs, "AUTH_CVV2": cvv}
    ).details
    assert (details.card_brand, details.avs_result, details.cvv_result) == read_as


@pytest.mark.parametrize("code", ["94", "EN", "TO", "68", "08", "11", "ZZ", ""])
def test_a_code_that_may_have_moved_money_is_unknown(code):
    assert {not_approved({"AUTH_RESP": code}, each).result for each in MethodType} == {Result.UNKNOWN}


def test_xml_with_entities_is_not_read():
    with pytest.raises(Unreadable):
        read_fields(b'<!DOCTYPE R [<!ENTITY a "00">]><R><FIELD KEY="AUTH_RESP">&a;</FIELD></R>')


def test_a_row_of_norths_with_no_case_number_is_unknown_under_a_name_of_its_own():
    outcomes = [north.record_of(row).report.outcome for row in ({"status": "NEW"}, {"status": "NEW"}, {})]

    assert {each.result for each in outcomes} == {"unknown"}
    assert outcomes[0].reference == outcomes[1].reference != outcomes[2].reference


def test_padding_is_dropped_from_custom_pay_and_text_that_spells_it_is_kept():
    reply = Reply(200, {}, rb'{"data": ["00\u0000", "\\u0000"]}', is_whole=True)

    assert custom_pay._data(reply) == ["00", r"\u0000"]
