"""What is the same on many sheets is drawn once, and its operators are copied to each."""

from collections.abc import Callable, Sequence
from typing import Any

from weasyprint.formatting_structure import boxes


class Recording:
    """Draws something once, and afterwards repeats the PDF operators that it produced."""

    def __init__(self, draw: Callable[..., None]) -> None:
        self._draw = draw
        self._operators: bytes | None = None

    def draw(self, stream: Any, *arguments: Any) -> None:
        if self._operators is None:
            blank = stream.clone()  # it shares the sheets' resources, and assumes nothing of their state
            with blank.stacked():
                self._draw(blank, *arguments)
            self._operators = b"\n".join(
                each if isinstance(each, bytes) else str(each).encode() for each in blank.stream
            )
        stream.stream.append(self._operators)


class _RecordedImage(Recording):
    def __init__(self, image: Any) -> None:
        super().__init__(image.draw)
        self.get_intrinsic_size = image.get_intrinsic_size


def record_frames(pages: Sequence[Any]) -> None:
    """Makes each frame draw only once. WeasyPrint would otherwise interpret its SVG again on every sheet."""
    recorded: dict[tuple[Any, float, float], _RecordedImage] = {}
    for page in pages:
        for box in (box for margin in margins_of(page._page_box) for box in margin.descendants(placeholders=True)):
            box = getattr(box, "_box", box)
            if isinstance(box, boxes.ReplacedBox) and box.element_tag.endswith("svg"):
                box.replacement = recorded.setdefault(
                    (box.element, box.width, box.height), _RecordedImage(box.replacement)
                )


def margins_of(page_box: Any) -> list[Any]:
    return [box for box in page_box.children if isinstance(box, boxes.MarginBox)]
