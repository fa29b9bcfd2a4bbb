"""The numbers of sections, formulas, tables, figures and references, given as the text comes to each."""

from collections import Counter
from dataclasses import dataclass, field

from markupsafe import Markup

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
    _counts: Counter[str] = field(default_factory=Counter)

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

    def table(self, title: str) -> Label:
        return self._next("table", title)

    def figure(self, title: str) -> Label:
        return self._next("figure", title)

    def cite(self, source: Source) -> Markup:
        """A standard by its name, a paper by its place in the list."""
        return self.place(source, source.name)

    def place(self, source: Source, shown: str = "") -> Markup:
        if source not in self.sources:
            self.sources.append(source)
        place = self.sources.index(source) + 1
        return Markup('<a href="#source-{}">{}</a>').format(place, shown or f"[{place}]")

    def _heading(self, number: str, title: str, level: int) -> Label:
        self.headings.append(Label(f"section-{len(self.headings) + 1}", number, title, level))
        return self.headings[-1]

    def _next(self, kind: str, title: str) -> Label:
        self._counts[kind] += 1
        return Label(f"{kind}-{self._counts[kind]}", f"{self.prefix}{self._counts[kind]}", title)
