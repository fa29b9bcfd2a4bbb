"""Captions' numbers as SEQ fields, bookmarks on them, and references to them as REF fields."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..document import Block, BlockGroup, ChangeSheet, Equation, Figure, Heading, Paragraph, Table, plain, walk
from ..outline import Label
from .ooxml import field, run, w

FORMULA, TABLE, FIGURE = "Формула", "Таблица", "Рисунок"
"""The counters that a Russian Word's «Вставить название» and «Перекрестная ссылка» use."""
_SOURCE = re.compile(r"\[\d+\](?=\s)")


@dataclass(frozen=True)
class _Target:
    bookmark: str
    number: str
    is_listed: bool
    """Whether Word's list numbering gives it its number, as it does for a heading."""


class References:
    def __init__(self, blocks: Sequence[Block], ids: Iterator[int], seed: int) -> None:
        """`seed` keeps the bookmarks apart from those of another report in the same host document."""
        self._ids = ids
        self._counts: dict[str, int] = {}
        self._placed: set[str] = set()
        self._targets: dict[str, _Target] = {}
        self.prefix = ""
        """The prefix of every heading's number, such as «Б.» in an appendix."""
        for anchor, number, is_listed in self._numbered(blocks):
            bookmark = f"_Ref{seed % 90000 + 10000}{len(self._targets):04d}"
            if anchor:
                self._targets.setdefault(anchor, _Target(bookmark, number, is_listed))

    def list_number(self, anchor: str) -> str:
        """The number that a list gives this paragraph, in place of the one in its text; empty if none does."""
        target = self._targets.get(anchor)
        return target.number if target and target.is_listed and anchor not in self._placed else ""

    def bookmark_of(self, anchor: str) -> str:
        return self._targets[anchor].bookmark if anchor in self._targets else ""

    def marked(self, anchor: str, content: str) -> str:
        """The content inside the anchor's bookmark. Only the first use of an anchor places the bookmark."""
        if anchor not in self._targets or anchor in self._placed:
            return content
        self._placed.add(anchor)
        number = next(self._ids)
        return w.bookmarkStart(id=number, name=self.bookmark_of(anchor)) + content + w.bookmarkEnd(id=number)

    def number(self, counter: str, label: Label) -> str:
        """A caption's number: a SEQ field where it first stands, and a REF field on a continuation."""
        if label.anchor in self._placed:
            return self.reference(label.anchor, label.number, run(label.number))
        prefix, dot, count = label.number.rpartition(".")
        is_next = (
            int(count) == self._counts.get(counter, -1 if prefix else 0) + 1
        )  # an appendix starts anew in its host
        self._counts[counter] = int(count)
        instruction = rf"SEQ {counter} \* ARABIC" + ("" if is_next else rf" \r {count}")
        return self.marked(label.anchor, run(prefix + dot) + field(instruction, run(count)))

    def reference(self, anchor: str, words: str, runs: str, properties: str = "") -> str:
        """A REF field if the words are the target's number. Any other words become a plain link to the target."""
        target = self._targets.get(anchor)
        if target is None:
            return runs
        if words != target.number:
            return w.hyperlink(runs, anchor=target.bookmark, history=1)
        return field(f"REF {target.bookmark}" + (r" \r \h" if target.is_listed else r" \h"), runs, properties)

    def _numbered(self, blocks: Sequence[Block]) -> Iterator[tuple[str, str, bool]]:
        """Yields each target's anchor, its number, and whether Word's list numbering would come to that number."""
        counts: Counter[str] = Counter()
        for block in walk(blocks):
            match block:
                case Heading(label=Label(anchor, number, level=level)) if number:
                    own = [counts["section"] + 1] if level == 1 else [counts["section"], counts["subsection"] + 1]
                    self.prefix = self.prefix if counts["section"] else number.rstrip("0123456789.") + "."
                    self.prefix = self.prefix.removeprefix(".")
                    is_next = own[0] > 0 and number == self.prefix + ".".join(map(str, own))
                    if is_next := is_next and plain(block.text).startswith(number):
                        counts["section"], counts["subsection"] = [*own, 0][:2]
                    yield anchor, number if is_next else "", is_next
                case Paragraph(text) if block.anchor:
                    found = _SOURCE.match(plain(text))
                    is_next = found is not None and found[0] == f"[{counts['source'] + 1}]"
                    counts["source"] += is_next
                    yield block.anchor, f"[{counts['source']}]" if is_next else "", is_next
                case Equation(label=Label() as label) | Table(label) | Figure(label=Label() as label):
                    yield label.anchor, label.number, False
                case ChangeSheet(label):
                    yield label.anchor, "", False
                case Heading() | Figure() | BlockGroup():
                    yield block.tag.get("id"), "", False
