"""A block diagram as boxes, lines and texts, in millimetres. Each printer draws them in its own way."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .fonts import MM_PER_POINT

POINTS = 10.0
LINE = 1.2 * POINTS * MM_PER_POINT


@dataclass(frozen=True)
class Text:
    x: float
    y: float
    text: str
    anchor: str = "middle"


@dataclass
class Drawing:
    height: float = 0
    boxes: list[tuple[float, float, float, float, str]] = field(default_factory=list)
    """Left, top, width, height and the kind: "plain", "dashed" for a cold reserve, or "node"."""
    lines: list[list[tuple[float, float]]] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def write(self, lines: Sequence[str], x: float, middle: float, anchor: str = "middle") -> None:
        first = middle - LINE * (len(lines) - 1) / 2 + 0.27 * LINE
        self.texts += [Text(x, first + number * LINE, line, anchor) for number, line in enumerate(lines)]
