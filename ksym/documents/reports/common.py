"""Phrases that several reports use."""

from collections.abc import Sequence

from ksym.documents.model import Code, Paragraph
from ksym.markup import figure_text, listed
from ksym.version import versions


def provenance(command: str) -> Paragraph:
    made = listed([f"{name} {number}" for name, number in versions().items()])
    return Paragraph((f"Made with {made}. To rebuild it, run ", Code(command), "."))


def pair_text(pair: Sequence[float], digits: int = 3) -> str:
    return ", ".join(figure_text(value, digits).replace(",", "") for value in pair)
