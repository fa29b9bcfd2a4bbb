"""The engineer's own text as templates/own_text.html prints it: paragraphs, lists, tables and figures."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias

from markupsafe import Markup, escape

from ..calculation import sources
from ..calculation.calculation import Calculation
from ..explanation.judged_figures import JudgedFigures
from ..formula import Source, Step
from ..model import Side
from ..workbook.own_text import (
    LiveFigure,
    OwnPicture,
    OwnSection,
    OwnTable,
    Passage,
    Phrase,
    ShownNumber,
    StandardSection,
    TextLine,
)
from ..workbook.problems import Code
from ..workbook.schema import Layout
from ..workbook.schema.additions import Position
from .document import Number, Run, Signatory, Table, TableColumn
from .outline import Label, Outline
from .verdicts import against_limit, sided
from .words import computed

_BOUNDS = {Side.LOWER: "не менее ", Side.UPPER: "не более ", Side.BETWEEN: "около "}
_OWN_NUMBER = re.compile(r"^(?:Рисунок|Рис\.)\s*[\w.]*\d\s*[-–—.]?\s*", re.IGNORECASE)
_ASSUMED = re.compile(r"^(?:Принято|Принимается|Предполагается|Считается),? что:?\s*", re.IGNORECASE)
_CAPITALISED_WORD = re.compile(r"^[А-ЯЁ](?=[а-яё]+\b(?![А-ЯЁ]|-\d)| [а-яё])")
_GLOSSARY = re.compile("(?:Обозначения и |Принятые )?сокращения|(?:Перечень|Список) сокращений", re.IGNORECASE)
_DEFINITION = re.compile(r"(.{1,15}?) [-–—] (.+?)[.;]?")
_ENDS_WITH_ABBREVIATION = re.compile(r"\b(?:т\. ?[дп]|др|пр|шт|руб|тыс|гг?)\.$")


@dataclass(frozen=True)
class OwnProse:
    """A paragraph, a list, or a paragraph with the list that it leads to."""

    kind: ClassVar[str] = "prose"
    words: Markup | None
    entries: list[Markup]

    @property
    def paragraph(self) -> Markup | None:
        return self.words and _closed(self.words, ":" if self.entries else ".")

    @property
    def items(self) -> list[Markup]:
        return [_closed(each, ";" if self.entries[at:] else ".") for at, each in enumerate(self.entries, 1)]


@dataclass(frozen=True)
class NumberedTable:
    kind: ClassVar[str] = "table"
    label: Label
    own: OwnTable

    def table(self, caption: str, continued: str) -> Table:
        columns = [
            TableColumn((Run(header),), [Number(c.literal) if isinstance(c, ShownNumber) else c or None for c in cells])
            for header, cells in zip(self.own.headers, zip(*self.own.rows, strict=True), strict=True)
        ]
        return Table(self.label, (Run(caption),), continued, columns)


@dataclass(frozen=True)
class NumberedPicture:
    kind: ClassVar[str] = "picture"
    label: Label
    png: bytes
    is_cited: bool
    """Whether the engineer's own words refer to it."""


OwnBlock: TypeAlias = OwnProse | NumberedTable | NumberedPicture


@dataclass
class OwnTextView:
    """A table or a picture is numbered and set where the text first comes to it, so ask in the order of the report."""

    calculation: Calculation
    outline: Outline
    figures: JudgedFigures
    _labels: dict[OwnTable | OwnPicture, Label] = field(default_factory=dict)
    _waiting: list[OwnBlock] = field(default_factory=list)
    """The tables and pictures that have been cited and not yet set."""
    _asked: set[tuple[OwnSection | str, Position]] = field(default_factory=set)
    """The places in the report for which templates have asked."""

    @property
    def sections(self) -> list[OwnSection]:
        """The engineer's own, in the order of their first rows."""
        named = dict.fromkeys(each.section for each in self._all if isinstance(each.section, OwnSection))
        return [each for each in named if not self._is_glossary(each)]

    def abbreviations(self) -> dict[str, str]:
        """What the engineer's own abbreviations stand for, to join those that the report lists by itself."""
        own = dict.fromkeys(each.section for each in self._all if self._is_glossary(each.section))
        passages = (
            each for section in own for position in ("start", "end") for each in self._passages(section, position)
        )
        meanings: dict[str, list[str]] = {}
        for found in filter(None, (_definition(line) for each in passages for line in each.lines)):
            meanings.setdefault(found[1], []).append(found[2])
        return {short: "; ".join(dict.fromkeys(own)) for short, own in meanings.items()}

    @property
    def signatories(self) -> list[Signatory]:
        """Those who have agreed the document."""
        rows = self.calculation.book.approvals
        return [Signatory(f"{row.post}\n{row.organisation}".strip(), row.surname) for row in rows]

    def unnamed(self, documents: Sequence[Source]) -> list[Source]:
        """Those of the documents that the engineer's text does not cite anywhere."""
        trial = Outline("")
        for words in (phrase for each in self._all for phrase in each.phrases if isinstance(phrase, str)):
            trial.with_citations(words, documents)
        return trial.unlisted(documents)

    def has(self, section: str) -> bool:
        """Whether the engineer has added to one of the standard sections."""
        return any(each.section is StandardSection(section) for each in self._all)

    def blocks(self, section: OwnSection | str, position: str = "end") -> list[OwnBlock]:
        """What stands at the "start" or the "end" of a section. For "assumptions", what follows their list."""
        if section == StandardSection.ASSUMPTIONS:
            return self._set_waiting()
        blocks: list[OwnBlock] = []
        for passage in self._passages(section, position):
            if passage.picture:
                self._label(passage.picture)
                blocks += self._set_waiting()
                continue
            for line in passage.lines:
                blocks += self._added(line, blocks[-1] if blocks else None)
        return blocks + self._set_waiting()

    def assumptions(self, position: str = "end") -> list[Markup]:
        """Clauses that follow «Принято, что», with no closing mark."""
        clauses = []
        for passage in self._passages(StandardSection.ASSUMPTIONS, position):
            if passage.picture:
                self._label(passage.picture)
            else:
                clauses += [self._words(_as_clause(line.phrases)) for line in passage.lines]
        return list(filter(None, clauses))

    def warn_of_unprinted(self) -> None:
        """A user's own copy of a section may have no place for the text. Call this once the report is composed."""
        for passage in self._all:
            if (passage.section, passage.position) not in self._asked:
                message = "Текст не напечатан: в ваших шаблонах для него нет места. Сверьте их со стандартными."
                self.calculation.notes.warn(Code.UNUSED, passage.place, message)

    @property
    def _all(self) -> Sequence[Passage]:
        return self.calculation.book.own_text.passages

    def _is_glossary(self, section: OwnSection | StandardSection) -> bool:
        """Whether it is a section «Сокращения» of nothing but definitions, in a report that has a list for them."""
        is_so_named = isinstance(section, OwnSection) and _GLOSSARY.fullmatch(section.title)
        if not is_so_named or self.calculation.book.document.layout is Layout.APPENDIX:
            return False
        own = [each for each in self._all if each.section == section]
        return all(not each.picture and all(map(_definition, each.lines)) for each in own)

    def _passages(self, section: OwnSection | str, position: str) -> Iterator[Passage]:
        self._asked.add((section, Position[position.upper()]))
        return (each for each in self._all if each.section == section and each.position is Position[position.upper()])

    def _added(self, line: TextLine, last: OwnBlock | None) -> list[OwnBlock]:
        """An item joins the block before it, so that no table comes between a sentence and its list."""
        if line.is_item and isinstance(last, OwnProse):
            last.entries.append(self._words(line.phrases))
            return []
        waiting, words = self._set_waiting(), self._words(line.phrases)
        return [*waiting, OwnProse(None, [words]) if line.is_item else OwnProse(words, [])]

    def _set_waiting(self) -> list[OwnBlock]:
        waiting, self._waiting = self._waiting, []
        return waiting

    def _words(self, phrases: Sequence[Phrase]) -> Markup:
        return Markup().join(map(self._phrase, phrases))

    def _phrase(self, phrase: Phrase) -> Markup:
        if isinstance(phrase, str):
            return self.outline.with_citations(phrase, [sources.OST, *sources.own_sources(self.calculation.book)])
        if isinstance(phrase, LiveFigure):
            return self._figure(phrase)
        return escape(self._label(phrase))

    def _figure(self, figure: LiveFigure) -> Markup:
        """With the digits and the unit that it has elsewhere in the report. A bound is said to be one."""
        verdict = self.calculation.live_figures[figure]
        amount = self.figures.of(verdict) or 0.0
        if verdict.row is not figure.row:
            shown = against_limit(verdict, amount)
        elif isinstance(amount, Step) or verdict.side in (Side.LOWER, Side.UPPER):
            shown = sided(amount, verdict.side, verdict.kind)
        else:
            shown = computed(amount, verdict.kind)
        return _BOUNDS.get(verdict.side, "") + shown

    def _label(self, own: OwnTable | OwnPicture) -> Label:
        if own not in self._labels:
            block = (
                NumberedTable(self.outline.table(own.title), own) if isinstance(own, OwnTable) else self._picture(own)
            )
            self._labels[own] = block.label
            self._waiting.append(block)
        return self._labels[own]

    def _picture(self, picture: OwnPicture) -> NumberedPicture:
        first, *rest = next(each for each in self._all if each.picture is picture).phrases
        caption = self._words(_without_closing_mark([_OWN_NUMBER.sub("", str(first)), *rest]))
        is_cited = any(picture in each.phrases for each in self._all)
        return NumberedPicture(self.outline.figure(caption), picture.png, is_cited)


def _definition(line: TextLine) -> re.Match[str] | None:
    return None if line.phrases[1:] else _DEFINITION.fullmatch(str(line.phrases[0]).strip())


def _as_clause(phrases: Sequence[Phrase]) -> list[Phrase]:
    """A sentence as an entry of a list: with a small first letter, unless its first word is a name such as «ЗИП»."""
    first = _CAPITALISED_WORD.sub(lambda letter: letter[0].lower(), _ASSUMED.sub("", str(phrases[0])))
    return _without_closing_mark([first, *phrases[1:]])


def _without_closing_mark(phrases: Sequence[Phrase]) -> list[Phrase]:
    last = str(phrases[-1])
    return [*phrases[:-1], last if _ENDS_WITH_ABBREVIATION.search(last) else last.rstrip(".;:")]


def _closed(words: Markup, mark: str) -> Markup:
    """Words that were typed with no closing mark are given one."""
    return words if words.striptags().endswith(tuple(".!?…:;,")) else words + mark
