"""What a report has printed of its mathematics. The results and the checker's notes refer to it."""

from dataclasses import dataclass, field

from ..formula import Formula, Step, Symbol
from .outline import Label, Outline


@dataclass
class PrintedFormulas:
    outline: Outline
    lines: list[tuple[str, Step]] = field(default_factory=list)
    """Every worked line, with its formula's number, which a step within a sentence lacks."""
    stated: dict[Formula, Label] = field(default_factory=dict)
    symbols: dict[str, Symbol] = field(default_factory=dict)
    """Those that the report has used, by name."""
