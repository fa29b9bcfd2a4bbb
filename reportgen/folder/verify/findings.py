"""What `verify` has found, and the lines that it prints."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ...version import __version__

_MOST_FAULTS = 40


@dataclass
class Finding:
    """What was found about one report, or about an archive as a whole."""

    name: str
    faults: list[str] = field(default_factory=list)
    corrected: list[str] = field(default_factory=list)
    """The lines that say what a later release has corrected in an undamaged report."""
    notes: list[str] = field(default_factory=list)
    """Remarks that do not fail the check, such as what was not checked and why."""
    version: str | None = None
    """The release that made the report. It is set once the figures have been compared."""
    sheets: int = 0
    """The number of sheets that match their checksums."""

    def named(self, text: str) -> str:
        return f"{self.name}: {text}" if self.name else text


@dataclass
class Findings:
    all: list[Finding] = field(default_factory=list)

    def about(self, name: str) -> Finding:
        self.all.append(Finding(name))
        return self.all[-1]

    @property
    def passed(self) -> bool:
        return not any(each.faults or each.corrected for each in self.all)

    def lines(self) -> Iterator[tuple[str, str]]:
        """The lines to print, each with its colour."""
        if others := sorted({each.version for each in self.all if each.version} - {__version__}):
            yield f"Создано версией {', '.join(others)}, пересчитано версией {__version__}.", ""
        yield self._outcome()
        for each in self.all:
            yield from ((f"  {each.named(fault)}", "") for fault in each.faults[:_MOST_FAULTS])
            if more := len(each.faults[_MOST_FAULTS:]):
                yield f"  …и еще расхождений: {more}.", ""
        for each in (each for each in self.all if each.corrected):
            yield f"\n{each.name or 'Отчет'}: исправлено.", "yellow"
            yield from ((f"  {line}", "") for line in each.corrected)
        yield from ((line, "") for line in self._remarks())

    def _outcome(self) -> tuple[str, str]:
        reports = sum(each.version is not None for each in self.all)
        corrected = sum(bool(each.corrected) for each in self.all)
        if any(each.faults for each in self.all):
            return "Проверка не пройдена.", "red"
        if corrected:
            return (
                "Расчет исправлен в более поздней версии программы: создайте отчет заново. "
                f"Проверено отчетов: {reports}, из них исправлено: {corrected}.",
                "yellow",
            )
        return f"Проверка пройдена: числа совпадают с пересчетом. Проверено отчетов: {reports}.", "green"

    def _remarks(self) -> Iterator[str]:
        if any(each.corrected for each in self.all):
            yield ""
        if sheets := sum(each.sheets for each in self.all):
            yield f"Листов, совпавших со своими контрольными суммами: {sheets}."
        reports = [each for each in self.all if each.name]
        for note in dict.fromkeys(note for each in self.all for note in each.notes):
            names = [each.name for each in reports if note in each.notes]
            yield note if len(names) in (0, len(reports)) else f"{', '.join(names)}: {note}"
        if any(each.version or each.sheets for each in self.all):
            yield "Эта проверка не заменяет электронную подпись: контрольные суммы можно переписать вместе с файлом."
