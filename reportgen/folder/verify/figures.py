"""A report's stored figures against those that its workbook gives now: the same, corrected since, or damaged."""

from collections.abc import Iterator, Sequence

from ...calculation.notes import Notes
from ...pipeline import results_for
from ...results import Json
from ...version import __version__
from ...workbook.problems import WorkbookError
from ...workbook.reader import read_book
from ..store import sha256
from . import account, first_release
from .correction import Correction, release
from .corrections import CORRECTIONS
from .differences import Difference, differences
from .findings import NEWER, Finding
from .misreadings import misreadings_of


def check_figures(workbook: bytes, then: Json, finding: Finding) -> None:
    try:
        _check(workbook, then, finding)
    except (ValueError, KeyError, TypeError, AttributeError, ArithmeticError):
        finding.faults.append("Сохраненные результаты повреждены.")


def _check(workbook: bytes, then: Json, finding: Finding) -> None:
    version = finding.version = str(then["version"])
    if then["workbook_sha256"] != sha256(workbook):
        finding.faults.append("Результаты получены по другой книге: ее контрольная сумма не совпадает.")
    is_older = release(version) < release(__version__)
    try:
        now = results_for(workbook, then["product"])
    except WorkbookError as error:
        if version == first_release.VERSION and is_older:
            finding.faults += first_release.contradictions(then)
        # An earlier version did accept these very bytes, so it is the program that has changed.
        if release(first_release.VERSION) <= release(version) and is_older and not finding.faults:
            finding.corrected += account.of_refusal(version, error.errors)
        else:
            finding.faults += (f"Книга не принята. {problem}" for problem in error.errors)
        return
    found = [each for each in differences(then, now) if not (is_older and each.then is None and not each.is_verdict)]
    if found and version == first_release.VERSION and is_older:
        book = read_book(workbook, then["product"], Notes())
        touching = [each for each in CORRECTIONS if each.touches(book, then)]
        _tell_apart(found, [*misreadings_of(workbook, book, then, now), *touching], then, finding)
        return
    finding.faults += map(str, found)
    if version == __version__:
        finding.faults += _step_faults(then["steps"], now["steps"])
    elif found and not is_older:
        finding.notes.append(NEWER)


def _tell_apart(found: Sequence[Difference], corrections: Sequence[Correction], then: Json, finding: Finding) -> None:
    """Nothing in a damaged report is called a correction: its old figures can no longer be believed."""
    explained = [each for each in found if any(correction.explains(each) for correction in corrections)]
    finding.faults += (str(each) for each in found if each not in explained)
    if explained:
        finding.faults += first_release.contradictions(then)
    if explained and finding.faults:
        finding.notes.append("Часть показателей новая версия вычисляет иначе. Проверьте неповрежденную копию отчета.")
    elif explained:
        causes = [correction for correction in corrections if any(map(correction.explains, found))]
        finding.corrected += account.of_changes(first_release.VERSION, causes, found)


def _step_faults(then: list[Json], now: list[Json]) -> Iterator[str]:
    """Matched by subject and symbol, since a user's templates may leave lines out or reorder them."""
    printed: dict[tuple[str, str], list[str]] = {}
    for step in now:
        printed.setdefault((step["subject"], step["symbol"]), []).append(step["printed"])
    for step in then:
        if step["printed"] not in (own := printed.get((step["subject"], step["symbol"]), [step["printed"]])):
            yield (
                f"{step['symbol']} ({step['subject'] or 'изделие'}): в отчете {step['printed']}, при пересчете {own[0]}"
            )
