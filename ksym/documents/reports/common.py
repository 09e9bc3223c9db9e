"""Phrases that several reports use."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from ksym.documents.model import Code, Paragraph
from ksym.markup import figure_text, listed
from ksym.version import versions


def provenance(command: str) -> Paragraph:
    made = listed([f"{name} {number}" for name, number in versions().items()])
    return Paragraph((f"Made with {made}. To rebuild it, run ", Code(command), "."))


def pair_text(pair: Sequence[float], digits: int = 3) -> str:
    return ", ".join(figure_text(value, digits).replace(",", "") for value in pair)


def percent_text(value: float, places: int = 3, outwards: int = 0) -> str:
    """A signed percentage. An end of a bound is rounded `outwards`, −1 or 1, so that it stays a bound."""
    if not abs(value) < 1e7:
        return figure_text(value, 2)
    rounding = {-1: ROUND_FLOOR, 1: ROUND_CEILING}.get(outwards)
    number = Decimal(repr(float(value))).quantize(Decimal(10) ** -places, rounding)
    return f"{number:+f}".replace("-", "−") if number else f"{abs(number):f}"
