"""Numbers as they are typed after a flag or in a cell."""

import pytest

import tempctrl as tc
from tempctrl.model.text import TYPED, read_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0,025", 0.025),
        ("1.500", 1.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234,567", 1234567),
        ("12\u202f500,5", 12500.5),
        ("1'250", 1250),
        ("2,5 %", 0.025),
        *((text, 40) for text in ["€ 40", "₹40", "R$ 40", "40 kr", "kr. 40", "40 zł", "CHF 40"]),
        ("$.50", 0.5),
        ("1,5E-3", 0.0015),
        ("−3", -3),
        ("1/40", 0.025),
        ("1 / 2,5", 0.4),
        ("$800/7", 800 / 7),
        ("5%/52", 0.05 / 52),
    ],
)
def test_numbers_are_read_as_people_write_them(text, value):
    assert read_number("x", text) == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "1 2", "1_000", "0x10", "12 hours", "%", "1.2.3", "10⁴", "40¹"]
)
def test_other_text_is_not_guessed_at(text):
    with pytest.raises(tc.ParameterError):
        read_number("x", text)


@pytest.mark.parametrize("text", ["40 k€", "M$ 4", "40 tkr", "40¢", "kr.40", "4$500", "40 kr/h"])
def test_a_currency_is_not_dropped_if_it_may_change_the_amount(text):
    with pytest.raises(tc.ParameterError, match="must be a number"):
        read_number("x", text)


@pytest.mark.parametrize(
    ("text", "marks", "thousands", "decimal"),
    [
        ("$1,500", TYPED, "1500", "1.5"),
        ("$1,000", TYPED, "1000", "1"),
        ("10,000", TYPED, "10000", "10"),
        ("1,125", TYPED, "1125", "1.125"),
        ("1.125", {",": True}, "1125", "1,125"),
        ("1,125", {}, "1125", "1,1250"),
    ],
)
def test_an_ambiguous_number_gets_two_spellings_that_are_read(text, marks, thousands, decimal):
    with pytest.raises(tc.ParameterError, match=f"could mean {thousands} or {decimal}: write"):
        read_number("x", text, marks)
    assert read_number("x", decimal, marks) == read_number("x", thousands, marks) / 1000


@pytest.mark.parametrize("text", ["1/0", "1/-0", "1/", "/4", "1/2/3", "1 1/2", "1½", "5/week"])
def test_only_one_number_over_another_is_a_fraction(text):
    with pytest.raises(tc.ParameterError, match=r"x must .*, got"):
        read_number("x", text)
