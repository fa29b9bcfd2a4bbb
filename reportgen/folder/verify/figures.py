"""Compares a report's stored figures with those that its workbook gives now: the same, corrected since, or damaged."""

from collections.abc import Iterator, Sequence

from ...calculation.notes import Notes
from ...pipeline import results_for
from ...results import Json
from ...results.differences import SLIGHT, Difference, differences
from ...version import __version__
from ...workbook.problems import WorkbookError
from ...workbook.reader import read_book
from ..store import sha256
from ..stored_pdf import NEWER
from . import first_release, messages
from .consistency import contradictions
from .correction import Correction, release
from .corrections import CORRECTIONS
from .findings import Finding
from .misreadings import misreadings_of

_REFINED = (
    f"Новая версия уточняет некоторые показатели менее чем на {SLIGHT * 100:g} %; ".replace(".", ",")
    + "выводы те же, и создавать отчет заново не нужно."
)
_REMARKS = ("bound", "reason", "quoted")
"""The keys of a requirement that only comment on its value and verdict. A later release may word them otherwise."""


def check_figures(workbook: bytes, then: Json, finding: Finding) -> None:
    """The calculation stands outside the second `try`, so that a fault of the program is not blamed on the report."""
    now: Json | WorkbookError
    try:
        now = results_for(workbook, str(then.get("product")))
    except WorkbookError as error:
        now = error
    try:
        _check(workbook, then, now, finding)
    except (ValueError, KeyError, TypeError, AttributeError, ArithmeticError):
        finding.faults.append("Сохраненные результаты повреждены.")


def _check(workbook: bytes, then: Json, now: Json | WorkbookError, finding: Finding) -> None:
    version = finding.version = str(then["version"])
    if then["workbook_sha256"] != sha256(workbook):
        finding.faults.append("Результаты получены по другой книге: ее контрольная сумма не совпадает.")
    is_earlier = release(first_release.VERSION) <= release(version) < release(__version__)
    if isinstance(now, WorkbookError):
        finding.faults += contradictions(then) if is_earlier else []
        if is_earlier and not finding.faults:  # that release accepted these very bytes, so the program has changed
            finding.corrected += messages.of_refusal(version, now.errors)
        else:
            finding.faults += (f"Книга не принята. {problem}" for problem in now.errors)
        return
    found = differences(then, now)
    if is_earlier:
        _judge_earlier([each for each in found if _is_change(each)], workbook, then, now, finding)
        return
    finding.faults += map(str, found)
    if version == __version__:
        finding.faults += _step_faults(then["steps"], now["steps"])
    elif found and release(version) > release(__version__):
        finding.notes.append(NEWER)


def _is_change(difference: Difference) -> bool:
    """A figure that an earlier release left empty is an addition, and makes nothing in its report wrong."""
    is_remark = difference.requirement is not None and difference.key in _REMARKS
    return difference.is_verdict or not (is_remark or difference.then is None)


def _judge_earlier(found: Sequence[Difference], workbook: bytes, then: Json, now: Json, finding: Finding) -> None:
    """A difference that no correction explains is damage, and nothing in a damaged report is called a correction."""
    if not found:
        return
    changes = [each for each in found if not each.is_slight]
    corrections = _corrections_since(workbook, then, now)
    explanations = [[cause for cause in corrections.get(each.variant, []) if cause.explains(each)] for each in changes]
    causes = list(dict.fromkeys(cause for own in explanations for cause in own))
    finding.faults += (str(each) for each, own in zip(changes, explanations, strict=True) if not own)
    finding.faults += contradictions(then)
    if causes and finding.faults:
        finding.notes.append("Часть показателей новая версия вычисляет иначе. Проверьте неповрежденную копию отчета.")
    elif causes:
        finding.corrected += messages.of_changes(then["version"], causes, changes)
    elif not finding.faults:
        finding.notes.append(_REFINED)


def _corrections_since(workbook: bytes, then: Json, now: Json) -> dict[str, list[Correction]]:
    """The corrections of later releases that apply to each variant, and under an empty name to the workbook itself."""
    book, made_by = read_book(workbook, then["product"], Notes()), release(then["version"])
    later = [
        each for each in (*misreadings_of(workbook, book, then, now), *CORRECTIONS) if release(each.fixed_in) > made_by
    ]
    books = {"": book} | {variant.name: variant.book for variant in book.variants}
    return {
        name: [each for each in later if each.touches(book, then) or each.touches(own, then)]
        for name, own in books.items()
    }


def _step_faults(then: list[Json], now: list[Json]) -> Iterator[str]:
    """Worked lines are matched by subject and symbol, since a user's templates may leave some out or reorder them."""
    printed: dict[tuple[str, str], list[str]] = {}
    for step in now:
        printed.setdefault((step["subject"], step["symbol"]), []).append(step["printed"])
    for step in then:
        if step["printed"] not in (own := printed.get((step["subject"], step["symbol"]), [step["printed"]])):
            yield (
                f"{step['symbol']} ({step['subject'] or 'изделие'}): в отчете {step['printed']}, при пересчете {own[0]}"
            )
