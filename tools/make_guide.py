"""Write the column reference of docs/guide.ru.md from the schema."""

from collections.abc import Iterator
from pathlib import Path

from reportgen.indicators import NAMED_INDICATORS
from reportgen.workbook.schema import SHEETS, Pairs
from reportgen.workbook.writing.blank import hint_of

GUIDE = Path(__file__).resolve().parents[1] / "docs" / "guide.ru.md"
MARK = "<!-- The rest is written by: python -m tools.make_guide -->\n"


def current_guide() -> str:
    own, _ = GUIDE.read_text("utf-8").split(MARK)
    return own + MARK + "\n".join(_reference()) + "\n"


def _reference() -> Iterator[str]:
    for sheet in SHEETS:
        kind = "Параметр" if issubclass(sheet, Pairs) else "Графа"
        yield from ("", f"### Лист «{sheet.SHEET}»", "", sheet.PURPOSE, "", f"| {kind} | Что указывать |", "|---|---|")
        for column in sheet.columns().values():
            name = f"**{column.header}**" if column.required else column.header + " …" * bool(column.samples)
            options = f" Значения: {'; '.join(column.options)}." if column.options else ""
            yield f"| {name} | {hint_of(column)}{options} |"
    yield from ("", "### Показатели для листа «Требования»", "", "| Показатель | Также | Предел | Пояснение |")
    yield "|---|---|---|---|"
    for indicator in NAMED_INDICATORS:
        symbols = [name for name in (indicator.value.symbol, *indicator.value.synonyms) if name and " " not in name]
        yield f"| {indicator.title} | {', '.join(symbols)} | {indicator.bound} | {indicator.value.hint} |"


if __name__ == "__main__":
    GUIDE.write_text(current_guide(), "utf-8", newline="\n")
