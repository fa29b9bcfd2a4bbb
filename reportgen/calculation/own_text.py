"""The engineer's own text against the results: the figures that it names, and what it says of the requirements."""

import re
from dataclasses import replace

from ..indicators import Indicator
from ..workbook.own_text import LiveFigure, OwnSection, Passage, StandardSection
from ..workbook.problems import Code, listed, quoted
from .notes import Notes
from .outcome import Outcome
from .requirements import Reason, Verdict, estimates_of, why_not_computed

_REQUIREMENTS = r"\b(?:требовани\w+|ТЗ|ТУ|техническому заданию|нормам?|нормы|(?:заданн|требуем)\w+)\b"
_MET = (
    r"(?<!\bне )\b(?:(?:выполнен|удовлетворен|соблюден|обеспечен|подтвержден|достигнут)[аыо]?"
    r"|(?:выполня|обеспечива)[ею]тся)\b"
)
_MEETS = r"(?<!\bне )\b(?:удовлетворя|соответству|отвеча|выполня|обеспечива)[ею]т\b"
_CLAIM = re.compile(
    rf"(?<!\bпо )(?<!\bс )(?<!\bсогласно ){_REQUIREMENTS}(?:\W+\w+){{0,10}}?\W+{_MET}"
    rf"|{_MET}(?: (?!в |по |с |согласно )\w+){{0,4}}? {_REQUIREMENTS}"
    rf"|{_MEETS}(?:\W+\w+){{0,10}}?\W+{_REQUIREMENTS}",
    re.IGNORECASE,
)
_CONDITION = re.compile(r"\b(?:если|не вс[ея]|частично|будут|будет)\b", re.IGNORECASE)
_EXCEPTION = re.compile(r"\b(?:кроме|за исключением|остальн|прочи[емх]\b|не (?:выполн|подтвержд))", re.IGNORECASE)


def live_figures(outcome: Outcome, notes: Notes) -> dict[LiveFigure, Verdict]:
    """What is known of each figure that the text names in braces.

    Where a requirement names the same figure, this is its verdict, so that both print the same digits. Otherwise it is
    a verdict with no limit, which is neither met nor missed.
    """
    book = outcome.model.book

    def key(verdict: Verdict) -> tuple[object, ...]:
        row = verdict.row
        time = row.indicator.is_timed and (row.time or book.parameters.mission_time)
        return row.indicator, verdict.subject, time, row.gamma or book.parameters.gamma

    judged, found = {key(verdict): verdict for verdict in reversed(outcome.verdicts)}, {}
    for figure in book.own_text.figures:
        estimates = estimates_of(figure.row, outcome.model, outcome.tasks, outcome.statistics)
        if len(estimates) == 1:
            found[figure] = judged.get(key(estimates[0])) or replace(estimates[0], doubt=Reason.QUOTED)
        elif estimates:
            subjects = [each.subject for each in estimates]
            message = (
                f"Подстановка {quoted(figure.typed)} относится сразу к нескольким объектам: {listed(subjects)}. "
                f"Назовите один после двоеточия: {{{figure.row.indicator.title}: {subjects[0]}}}."
            )
            notes.error(Code.AMBIGUOUS, figure.row.at("indicator"), message)
        else:
            why = why_not_computed(figure.row, outcome.model)
            why = why.replace("графу «Объект»", "объект").replace("требование", "подстановку")
            notes.error(Code.MISSING_VALUE, figure.row.at("indicator"), f"Подстановка {quoted(figure.typed)}. {why}")
    notes.refuse_if_any()
    return found


def doubt_own_conclusion(outcome: Outcome, notes: Notes) -> None:
    """Warns when the engineer's conclusion says that the requirements are met, and the calculation does not.

    A text that makes exceptions is not doubted for the indicators that it names.
    """
    open_lines = [each for each in outcome.verdicts if not each.is_quoted and not each.met]
    for passage in filter(_is_a_conclusion, outcome.model.book.own_text.passages):
        sentences = _sentences(passage)
        claim = next(filter(claims_that_requirements_are_met, sentences), None)
        words = " ".join(sentences)
        untold = [each for each in open_lines if not (_EXCEPTION.search(words) and _names(words, each.row.indicator))]
        if claim and untold:
            verdict = min(untold, key=lambda each: each.met is None)
            message = (
                f"В тексте сказано {quoted(claim, 100)}, но требование к показателю «{verdict.row.indicator.title}» "
                f"{'не подтверждено' if verdict.met is None else 'не выполнено'}. Исправьте текст."
            )
            notes.warn(Code.MISMATCH, passage.place, message)


def claims_that_requirements_are_met(sentence: str) -> bool:
    """
    >>> [claims_that_requirements_are_met(f"Требования ТЗ {each}.") for each in ("выполнены", "не выполнены")]
    [True, False]
    """
    return bool(_CLAIM.search(sentence)) and not _CONDITION.search(sentence)


def _names(text: str, indicator: Indicator) -> bool:
    """Whether the text holds the indicator's title, symbol or a synonym, in any grammatical case."""

    def pattern(name: str) -> str:
        stems = (re.escape(word[:-2]) + r"\w*" if word[4:] else re.escape(word) for word in name.split())
        return r"\b" + r"\s+".join(stems) + r"\b"

    names = filter(None, (indicator.title, indicator.value.symbol, *indicator.value.synonyms))
    return any(re.search(pattern(name), text, re.IGNORECASE) for name in names)


def _is_a_conclusion(passage: Passage) -> bool:
    """The engineer's own section may be one too, under a name such as «Выводы»."""
    return passage.section is StandardSection.CONCLUSION or isinstance(passage.section, OwnSection)


def _sentences(passage: Passage) -> list[str]:
    lines = ("".join(each if isinstance(each, str) else "0" for each in line.phrases) for line in passage.lines)
    return [sentence for line in lines for sentence in re.split(r"(?<=[.!?])\s+(?=[А-ЯЁ])", line)]
