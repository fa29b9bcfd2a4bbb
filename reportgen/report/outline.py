"""The numbers of sections, formulas, tables, figures and references, given as the text comes to each."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from markupsafe import Markup, escape

from ..explanation.sections.lines import LongSums
from ..formula import Source


@dataclass(frozen=True)
class Label:
    """Something numbered. In a template it prints as a link with its number."""

    anchor: str
    number: str
    title: str = ""
    level: int = 1

    def __html__(self) -> str:
        return Markup('<a href="#{}">{}</a>').format(self.anchor, self.number)


@dataclass
class Outline:
    prefix: str
    """«Б.» in an appendix, empty in a document."""
    headings: list[Label] = field(default_factory=list)
    sources: list[Source] = field(default_factory=list)
    _places: dict[Source, int] = field(default_factory=dict)
    _tables: dict[LongSums, Label] = field(default_factory=dict)
    _counts: Counter[str] = field(default_factory=Counter)

    @property
    def sections(self) -> int:
        """How many have begun."""
        return self._counts["section"]

    def section(self, title: str) -> Label:
        self._counts["section"] += 1
        self._counts["subsection"] = 0
        return self._heading(f"{self.prefix}{self._counts['section']}", title, 1)

    def subsection(self, title: str) -> Label:
        self._counts["subsection"] += 1
        return self._heading(f"{self.prefix}{self._counts['section']}.{self._counts['subsection']}", title, 2)

    def unnumbered(self, title: str) -> Label:
        return self._heading("", title, 1)

    def formula(self) -> Label:
        return self._next("formula", "")

    def table(self, title: str, holds: LongSums | None = None) -> Label:
        """A table that `holds` the terms of some long sums is cited by their lines, which then get no other."""
        label = self._next("table", title)
        if holds:
            self._tables[holds] = label
        return label

    def table_holding(self, sums: LongSums) -> Label | None:
        return self._tables.get(sums)

    def figure(self, title: str) -> Label:
        return self._next("figure", title)

    def cite(self, source: Source) -> Markup:
        """A paper by its place in the list; a standard by its name, with its place the first time."""
        if not source.name:
            return self.place(source)
        if self.lists(source):
            return self.place(source, source.name)
        return Markup("{}\u00a0{}").format(source.name, self.place(source))

    def lists(self, source: Source) -> bool:
        return source in self._places

    def unlisted(self, sources: Sequence[Source]) -> list[Source]:
        return [each for each in dict.fromkeys(sources) if not self.lists(each)]

    def place(self, source: Source, shown: str = "") -> Markup:
        """Nothing else puts a source on the list, so all that is listed is cited."""
        if not self.lists(source):
            self.sources.append(source)
            self._places[source] = len(self.sources)
        place = self._places[source]
        return Markup('<a href="#source-{}">{}</a>').format(place, shown or f"[{place}]")

    def with_citations(self, text: str, sources: Sequence[Source]) -> Markup:
        """The engineer's words, with its place in the list after each document that they name."""
        named = {each.name.lower(): each for each in sources if len(each.name) > 3 or each.name.isalpha()}
        if not named:
            return escape(text)
        names = "|".join(map(re.escape, sorted(named, key=len, reverse=True)))
        pieces = re.split(rf"(?<![\w.-])({names})(?![\w-]|\.\w)", str(text), flags=re.IGNORECASE)
        return Markup().join(
            Markup("{}\u00a0{}").format(piece, self.place(named[piece.lower()])) if at % 2 else piece
            for at, piece in enumerate(pieces)
        )

    def titled(self, title: str) -> Label | None:
        """The section of this title, if the report has had one so far."""
        return next((label for label in self.headings if label.title == title), None)

    def _heading(self, number: str, title: str, level: int) -> Label:
        self.headings.append(Label(f"section-{len(self.headings) + 1}", number, title, level))
        return self.headings[-1]

    def _next(self, kind: str, title: str) -> Label:
        self._counts[kind] += 1
        return Label(f"{kind}-{self._counts[kind]}", f"{self.prefix}{self._counts[kind]}", title)
