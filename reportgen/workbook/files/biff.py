"""What xlrd leaves out of an .xls: a container that is not quite regular, formulas, and drawn objects."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

import olefile
from xlrd.formula import func_defs

from .grid import SheetPicture, Sort, address

_BOF, _EOF, _SHEET, _CODE_PAGE, _WRITER, _RECALCULATED = 0x809, 0x0A, 0x85, 0x42, 0x5C, 0x1C1
_PASSWORD, _FORMULA, _SHARED_FORMULA, _OBJECT = 0x2F, 0x06, 0x4BC, 0x5D
_OBJECTS = {5: Sort.OBJECT, 8: Sort.IN_XLS} | dict.fromkeys((1, 2, 3, 4, 6, 9, 30), Sort.SHAPES)
_NO_CYRILLIC = (None, 0, 367, 1200, 1252, 0x8001)
_BETWEEN = dict(enumerate(("+", "-", "*", "/", "^", "&", "<", "<=", "=", ">=", ">", "<>"), 0x03))
_AROUND = {0x12: "+{}", 0x13: "-{}", 0x14: "{}%", 0x15: "({})"}
_UNREAD = "=…"


@dataclass
class SheetRecords:
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column, counted from 0."""
    pictures: list[SheetPicture] = field(default_factory=list)


def workbook_stream(content: bytes) -> bytes:
    """The records of a workbook. olefile forgives the slips in a container that Excel forgives, and xlrd does not."""
    if not content.startswith(olefile.MAGIC):
        return content
    with olefile.OleFileIO(io.BytesIO(content + bytes(-len(content) % 512))) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        if max(container.get_size(name), container.root.size) > 2 * len(content):
            raise ValueError("a stream is larger than the file")
        return bytes(container.openstream(name).read())


class Records:
    def __init__(self, stream: bytes) -> None:
        self._stream = stream
        records = list(self._from(0))
        self._is_97 = records[0][1][:2] == b"\x00\x06"
        found = dict(records)
        if _PASSWORD in found:
            raise ValueError("the workbook is encrypted")
        self._sheets = [_word(data, "I") for kind, data in records if kind == _SHEET and data[5] == 0]
        page = _word(found[_CODE_PAGE]) if _CODE_PAGE in found else None
        self.encoding = "cp1251" if not self._is_97 and page in _NO_CYRILLIC else None
        """For an older file that does not name its code page: the sheets' names, at least, are Russian."""
        self.was_calculated = _RECALCULATED in found or found.get(_WRITER, b"")[3:].rstrip() == b"Calc" or None
        """Excel and LibreOffice leave their traces; of other writers nothing is known."""

    def sheet(self, number: int) -> SheetRecords:
        sheet = SheetRecords()
        own: dict[tuple[int, int], bytes] = {}
        shared: dict[bytes, bytes] = {}
        for kind, data in self._from(self._sheets[number]):
            if kind == _FORMULA:
                own[_word(data), _word(data[2:])] = last = data[22 : 22 + _word(data[20:])]
            elif kind == _SHARED_FORMULA and own:  # follows the first of the formulas that point to it
                shared[last] = data[10 : 10 + _word(data[8:])]
            elif kind == _OBJECT and (sort := _OBJECTS.get(_word(data[4:]))):
                sheet.pictures.append(SheetPicture(sort))
        for (row, column), tokens in own.items():
            try:
                sheet.formulas[row, column] = self._formula(shared.get(tokens, tokens), row, column)
            except (LookupError, ValueError, struct.error):
                sheet.formulas[row, column] = _UNREAD
        return sheet

    def _from(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The records of the part that starts here, without those of its charts. Raises if it is cut short."""
        depth = 0
        while True:
            kind, size = struct.unpack_from("<HH", self._stream, position)
            depth += (kind == _BOF) - (kind == _EOF)
            if depth <= 0:
                return
            if depth == 1:
                yield kind, self._stream[position + 4 : position + 4 + size]
            position += 4 + size

    def _formula(self, tokens: bytes, row: int, column: int) -> str:
        """The text of a formula of numbers, operators, functions and cells of its own sheet."""
        stack: list[str] = []
        stream = io.BytesIO(tokens)

        def take(layout: str) -> list[int]:
            return list(struct.unpack(f"<{layout}", stream.read(struct.calcsize(f"<{layout}"))))

        def call(name: str, count: int) -> str:
            return f"{name}({','.join(reversed([stack.pop() for _ in range(count)]))})"

        while byte := stream.read(1):
            token = byte[0] if byte[0] < 0x20 else byte[0] & 0x1F | 0x20
            if token in _BETWEEN:
                stack[-2:] = [stack[-2] + _BETWEEN[token] + stack[-1]]
            elif token in _AROUND:
                stack[-1] = _AROUND[token].format(stack[-1])
            elif token == 0x17:  # a text
                wide = (sizes := take("BB" if self._is_97 else "B"))[1:] == [1]
                text = stream.read(sizes[0] << wide).decode("utf-16-le" if wide else self.encoding or "latin-1")
                stack.append('"{}"'.format(text.replace('"', '""')))
            elif token == 0x19:  # a hint to the interpreter, or SUM of one argument
                kind, count = take("BH")
                stream.read(2 * count + 2 if kind & 0x04 else 0)
                stack += [call("SUM", 1)] if kind & 0x10 else []
            elif token in (0x1E, 0x1F):
                stack.append(repr(take("H" if token == 0x1E else "d")[0]).upper())
            elif token in (0x21, 0x22):
                *given, number = take("H" if token == 0x21 else "BH")
                stack.append(call(func_defs[number][0], given[0] if given else func_defs[number][1]))
            elif token in (0x24, 0x25, 0x2C, 0x2D):  # a cell or an area; from 0x2C, counted from the formula's cell
                corners = 1 + token % 2
                rows, columns = take("H" * corners), take(("H" if self._is_97 else "B") * corners)
                origin = (row, column) if token >= 0x2C else (0, 0)
                stack.append(":".join(self._cell(*corner, *origin) for corner in zip(rows, columns, strict=True)))
            else:
                return _UNREAD
        (formula,) = stack
        return f"={formula}"

    def _cell(self, row: int, column: int, from_row: int, from_column: int) -> str:
        relative, rows = (column, 2**16) if self._is_97 else (row, 2**14)
        row += from_row if relative & 0x8000 else 0
        column += from_column if relative & 0x4000 else 0
        return address(row % rows + 1, column % 256 + 1)


def _word(data: bytes, layout: str = "H") -> int:
    return int(struct.unpack_from(f"<{layout}", data)[0])
