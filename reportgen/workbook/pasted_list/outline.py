"""Which rows of a parts list are parts, and which are headings, subtotals, results or scraps of the drawing's frame."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...plain_text import printable
from ..names import tidy
from ..parts_list.counts import designators_of
from ..parts_list.designators import kind_of, letter_code, names_a_kind
from ..parts_list.handbook import Handbook, likely_type, type_key
from ..problems import Code, Place, Problems, quoted
from ..tables import SheetTables
from ..values import read_entry
from .wrapping import ListRow, unwrapped

_AMONG_THEM = r"(?:в том числе|в т\. ?ч\.?|из них)"
_BREAKDOWN = re.compile(rf"^[-–— ]*{_AMONG_THEM}[:, ]*", re.IGNORECASE)
_BROKEN_DOWN = re.compile(rf"[,:( ]+(?:всего[, ]*)?{_AMONG_THEM}[:) ]*$", re.IGNORECASE)
_RESULT = re.compile(
    r"(?:(?:суммарн|общ|итогов|расчетн|средн|полн|эксплуатационн)\w+ )*"
    r"(?:(?:интенсивность|наработка|вероятность|параметр потока|время|mt[bt]f)\b|[λσ∑]|т[о0](?=$|,| ?[=(])|[pр]\().*"
    r"|.*[ ,(](?:всего|итого|в целом)[:)]?|результат\w*:?|(?:sub)?total\b.*"
)
_FACTOR = re.compile(r"(?:поправочный )?(?:коэфф?|множитель|запас\b).*|[кk](?:э|р|пр)(?: ?[=:,].*)?")
_FRAME = re.compile(r"изм\.|лист(?:ов)?(?: \d+)?|№ докум\.?|подп\.|формат а\d|копировал|инв\. ?№.*|\S+ ?пэ\d")
_SIGNED = re.compile(r"(?:разраб|пров|[нт]\. ?контр|утв)\.")
_DRAWING_NUMBER = re.compile(r"[А-Я]{4}\.\d{6}\.\d{3}(?:-\d+)?")
_PLURAL = re.compile(r"(?:[а-яё]{3,}(?:[ыи]|[ыи]е)|реле|устройства|изделия|[a-z]{2,}s)\b")
_TYPE_OF_PART = re.compile(r"(?=\S*[^\W\d])(?=\S*\d\S*\d)\S{4,}")
_AGREEMENT = 0.01


@dataclass
class ListOutline:
    parts: list[ListRow] = field(default_factory=list)
    headings: dict[Place, str] = field(default_factory=dict)
    summary_rows: set[int] = field(default_factory=set)
    """The rows that only repeat what the parts give."""
    remark_rows: set[int] = field(default_factory=set)
    """The other rows that are no parts. They may still hold a number that matters."""


@dataclass
class _ListLine:
    row: ListRow

    @cached_property
    def name(self) -> str:
        return tidy(printable(self.row.text("name")))

    @property
    def title(self) -> str:
        """The name without «в том числе»."""
        return _BREAKDOWN.sub("", _BROKEN_DOWN.sub("", self.name)).rstrip(":")

    @cached_property
    def designators(self) -> tuple[str, ...]:
        return designators_of(self.row.filled)

    @cached_property
    def is_designated(self) -> bool:
        """A bare number under «Поз.» only counts the rows."""
        return bool(re.search(r"[^\W\d]", self.row.text("designators")))

    @cached_property
    def count(self) -> float | None:
        return self._number("quantity") or len(self.designators) or None

    @cached_property
    def rate(self) -> float | None:
        return self._number("failure_rate") or self._number("working_rate")

    @property
    def has_numbers(self) -> bool:
        return any(entry.header.column.type.is_quantity for entry in self.row.filled.values())

    @property
    def is_plural(self) -> bool:
        return bool(_PLURAL.match(self.name.lower()))

    @property
    def place(self) -> Place:
        filled = self.row.filled
        return (filled.get("name") or next(iter(filled.values()))).place

    @property
    def holder(self) -> tuple[str, str]:
        return self.row.text("owner"), self.row.text("block")

    def _number(self, key: str) -> float | None:
        entry = self.row.filled.get(key)
        value: float | None = read_entry(entry, Problems()).value if entry else None
        return value


def keep_only_parts(tables: SheetTables, handbook: Handbook, problems: Problems) -> dict[Place, str]:
    """Takes all that is no part out of the sheet's rows of data, and returns the headings among it."""
    rows = {row.number: row for row in tables.rows}
    headings: dict[Place, str] = {}
    tables.rows = []
    for layout in tables.layouts:
        outline = _outline([rows[number] for number in layout.data_rows], handbook, problems)
        layout.summary_rows = sorted({*layout.summary_rows, *outline.summary_rows})
        layout.data_rows = sorted(set(layout.data_rows) - outline.summary_rows - outline.remark_rows)
        tables.rows += outline.parts
        headings |= outline.headings
    return headings


def _outline(rows: Sequence[ListRow], handbook: Handbook, problems: Problems) -> ListOutline:
    outline = ListOutline(summary_rows={row.number for row in rows if _is_of_frame(row)})
    lines = [_ListLine(_named(row)) for row in unwrapped(row for row in rows if row.number not in outline.summary_rows)]
    parts: list[_ListLine] = []
    headings: list[_ListLine] = []
    itemised: set[int] = set()  # the rows that are counted in place of the subtotal above them
    for at, line in enumerate(lines):
        number = line.row.number
        if number in outline.summary_rows:
            continue
        if not line.is_designated and _FACTOR.fullmatch(line.name.lower()):
            outline.remark_rows.add(number)
        elif _is_result(line, parts):
            outline.summary_rows.add(number)
            _warn(line, "принята за итог и элементом не считается", problems)
        elif number not in itemised and parts and (breakdown := _breakdown_of(parts[-1], lines, at)):
            outline.summary_rows.update(each.row.number for each in breakdown)
            _report_breakdown(breakdown, parts[-1], problems)
        elif _is_heading(lines, at, handbook):
            outline.remark_rows.add(number)
            headings.append(line)
        elif items := _items_of_subtotal(lines, at):
            outline.summary_rows.add(number)
            itemised.update(range(number, items[-1].row.number + 1))
            headings.append(line)
            if line.rate:
                _warn(line, "принята за итог группы: учтены строки под ней", problems)
        else:
            parts.append(line)
            _warn_if_uncounted(line, problems)
    headings = [line for line in headings if line.title]
    outline.headings = {line.place: line.title for line in headings}
    outline.parts = list(_grouped(parts, headings, {row.number for row in rows}))
    return outline


def _grouped(parts: Sequence[_ListLine], headings: Sequence[_ListLine], filled_rows: set[int]) -> Iterator[ListRow]:
    """Each part with the name of its group."""
    titles = {line.row.number for line in headings}
    heading: _ListLine | None = None
    first: _ListLine | None = None  # the first part under the heading
    for line in sorted([*parts, *headings], key=lambda line: line.row.number):
        if line.row.number in titles:
            heading, first = line, None
            continue
        if heading and first and not _stays_under(heading, first, line, line.row.number - 1 not in filled_rows):
            heading = None
        first = first or line
        yield _as_part(line, heading.title if heading else "")


def _is_of_frame(row: ListRow) -> bool:
    texts = [entry.text.strip().lower() for key, entry in row.filled.items() if key not in ("owner", "note")]
    words = [text for text in texts if not text.isdecimal()]
    return any(map(_SIGNED.fullmatch, words)) or 2 * sum(bool(_FRAME.fullmatch(text)) for text in words) > len(words)


def _named(row: ListRow) -> ListRow:
    """A row that has only a full name is called by it."""
    filled = row.filled
    if "name" in filled or "full_name" not in filled:
        return row
    moved = {"name": filled["full_name"].cell, "full_name": None}
    return replace(row, entries=tuple(replace(e, cell=moved.get(e.header.key, e.cell)) for e in row.entries))


def _is_result(line: _ListLine, above: Sequence[_ListLine]) -> bool:
    """A row that is named after a figure, or that has no count and holds the sum of the rates above it."""
    if line.is_designated or not line.has_numbers:
        return False
    if _RESULT.fullmatch(line.name.lower()):
        return True
    if line.count or not line.rate or len(above) < 2 or not all(each.count for each in above):
        return False
    return _agree(line.rate, sum((each.count or 1) * (each.rate or 0) for each in above))


def _is_heading(lines: Sequence[_ListLine], at: int, handbook: Handbook) -> bool:
    """A name alone, with rows under it. One that holds a type is a part, unless the next row is of that type."""
    line = lines[at]
    if line.is_designated or line.has_numbers or not line.name or at + 1 == len(lines):
        return False
    below = lines[at + 1]
    if (
        line.name.endswith(":")
        or _DRAWING_NUMBER.fullmatch(line.name)
        or (line.is_plural and (below.count or below.rate))
    ):
        return True
    if not (_TYPE_OF_PART.search(line.name) or handbook.types_in(line.name)):
        return True
    return bool(below.count) and type_key(below.name).startswith(type_key(likely_type(line.name)))


def _items_of_subtotal(lines: Sequence[_ListLine], at: int) -> list[_ListLine]:
    """The rows under a group's row, if its count, and its rate where it has one, only sum them up."""
    line = lines[at]
    if line.is_designated or not line.count or at + 1 == len(lines):
        return []
    is_marked = bool(_BROKEN_DOWN.search(line.name) or _BREAKDOWN.match(lines[at + 1].name))
    if not (is_marked or names_a_kind(line.name)):
        return []
    items = _adding_up(lines, at + 1, line.count)
    if line.rate and not all(each.rate for each in items):
        return []
    total = sum((each.count or 1) * (each.rate or 0) for each in items)
    is_their_rate = not line.rate or _agree(line.rate, total) or _agree(line.rate * line.count, total)
    are_types = len(items) > 1 and all(re.search(r"\d", each.name) for each in items)
    return items if is_marked or (is_their_rate and (are_types or all(each.is_designated for each in items))) else []


def _adding_up(lines: Sequence[_ListLine], start: int, count: float) -> list[_ListLine]:
    """The rows from `start` on whose counts add up to `count`; none if they do not."""
    found: list[_ListLine] = []
    for at in range(start, len(lines)):
        line = lines[at]
        if not line.count and at == start and _BREAKDOWN.fullmatch(line.name):
            continue
        if not line.count or count <= 0:
            break
        found.append(line)
        count -= line.count
    return found if count == 0 else []


def _breakdown_of(whole: _ListLine, lines: Sequence[_ListLine], at: int) -> list[_ListLine]:
    """The rows «в том числе» that begin here. The part above them already counts them."""
    line = lines[at]
    is_marked = bool(_BREAKDOWN.match(line.name))
    if not whole.count or not (is_marked or (lines[at - 1] is whole and _BROKEN_DOWN.search(whole.name))):
        return []
    if lines[at - 1] is not whole and not _BREAKDOWN.match(lines[at - 1].name):
        return []
    items = _adding_up(lines, at, whole.count)
    return [line, *(each for each in items if each is not line)] if is_marked or items else []


def _report_breakdown(rows: Sequence[_ListLine], whole: _ListLine, problems: Problems) -> None:
    for line in rows:
        if (line.rate or 0) > (whole.rate or math.inf):
            message = (
                f"Строка {quoted(line.name)} входит в строку {quoted(whole.name)}, но интенсивность отказов в ней "
                "выше. Запишите эти элементы отдельной строкой."
            )
            problems.leave_unread(Code.LEFT_OUT, line.place, message)
        else:
            _warn(line, f"уже учтена в строке {quoted(whole.name)} и отдельно не считается", problems)


def _stays_under(heading: _ListLine, first: _ListLine, line: _ListLine, is_apart: bool) -> bool:
    """A ПЭ3 gives no heading to a part that is alone of its kind, so another letter code may end a group."""
    if line.holder != first.holder:
        return False
    if not first.designators:
        return True
    if not line.designators:
        return not is_apart
    codes = {kind_of(each.designators[0]) or letter_code(each.designators[0]) for each in (first, line)}
    return len(codes) == 1 or not (is_apart or heading.is_plural)


def _as_part(line: _ListLine, heading: str) -> ListRow:
    row = line.row
    if line.title and line.title != line.name:
        row = replace(row, entries=tuple(e.saying(line.title) if e.header.key == "name" else e for e in row.entries))
    return replace(row, implied={"group": heading or (kind_of(line.designators[0]) if line.designators else "")})


def _warn_if_uncounted(line: _ListLine, problems: Problems) -> None:
    has_counts = any(entry.header.key in ("quantity", "designators") for entry in line.row.entries)
    if has_counts and line.name and not line.is_designated and not line.has_numbers:
        message = (
            f"У строки {quoted(line.name)} нет ни обозначения, ни количества; она принята за один элемент. "
            "Укажите количество, а если это заголовок, поставьте в его конце двоеточие."
        )
        problems.warn(Code.MISMATCH, line.place, message)


def _warn(line: _ListLine, what: str, problems: Problems) -> None:
    message = f"Строка {quoted(line.name)} {what}. Если это элемент, назовите его иначе."
    problems.warn(Code.LEFT_OUT, line.place, message)


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=_AGREEMENT)
