"""Where the texts of a title page stand and how large they are, for both printers.

Lengths are in millimetres from the top left corner of the text, and sizes of type are in points.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from .document import Signatory, TitlePage
from .fonts import BOLD, MM_PER_POINT, Typeface
from .frames import LINE_HEIGHT, shrink_to_fit

TOP_OF_SIGNATURES, TOP_OF_YEAR = 25.0, 240.0
_TOP_BAND = 55.0
_TEXT_WIDTH = 160.0
_NAME_GAP = 6.0
_NAME_HEIGHTS = (45.0, 35.0, 20.0)
"""The most that the product, the document's name and its designation take."""
_UNIT = re.compile(
    "[кмс]?м|мкм|нм|кг|[гтл]|мл|(?:м|мк|н)?с|мин|ч|сут|об|атм|бар|бод|лм|лк|Вт|Ач|Гц|Ом|Па|Дж|Гкал"
    "|[кКМГТ]?(?:бит|байт|вар)|[КМГТ]б"
)
_WORD = re.compile(r"[^\W\d_]+")
_QUANTITY_SO_FAR = re.compile(r"\d\s?(?:[^\W\d_]+[²³23]?[/·])*$")


@dataclass(frozen=True)
class FittedText:
    text: str
    points: float


@dataclass(frozen=True)
class SignatureBlock:
    """«УТВЕРЖДАЮ» or «СОГЛАСОВАНО» with a post, a line to sign on beside a name, and a blank for the date."""

    left: float
    width: float
    points: float
    heading: str
    post: FittedText
    """With the organisation on a line of its own. When it is empty, a line is left to write on."""
    post_height: float
    name: FittedText

    @property
    def gap(self) -> float:
        """Above the signature, and above the date."""
        return _gap(self.points)

    @property
    def line_length(self) -> float:
        """Of the line to sign on."""
        return 0.44 * self.width


@dataclass(frozen=True)
class SignatureRow:
    top: float
    blocks: Sequence[SignatureBlock]

    @property
    def post_height(self) -> float:
        """The posts of a row take the same height, so that its signatures stand on one level."""
        return max(block.post_height for block in self.blocks)


@dataclass(frozen=True)
class TitleLayout:
    organisation: FittedText
    top_row: SignatureRow
    top_of_names: float
    product: FittedText
    title: FittedText
    designation: FittedText
    lower_rows: Sequence[SignatureRow]


def title_layout(page: TitlePage, typeface: Typeface) -> TitleLayout:
    """The first «СОГЛАСОВАНО» stands to the left of «УТВЕРЖДАЮ», and the others under the document's name."""

    def fitted(text: str, points: float, height: float) -> FittedText:
        return FittedText(text, shrink_to_fit(text, points, _TEXT_WIDTH, 0.8 * height, typeface, BOLD)[1])

    approver = Signatory(page.approver_post, page.approver)
    top = [_block(page.agreement, each, 0, 75, _TOP_BAND, 12, typeface) for each in page.agreed[:1]]
    top.append(_block(page.approval, approver, 100, 75, _TOP_BAND, 12, typeface))
    lower = _lower_rows(page, typeface)
    top_of_names = 82.0 if lower[1:] else 95.0
    room = (lower[0].top if lower else TOP_OF_YEAR) - top_of_names - 3 * _NAME_GAP
    product, title, designation = (height * min(1, room / sum(_NAME_HEIGHTS)) for height in _NAME_HEIGHTS)
    return TitleLayout(
        fitted(page.organisation, 14, 25),
        SignatureRow(TOP_OF_SIGNATURES, top),
        top_of_names,
        fitted(page.product, 18, product),
        fitted(page.title, 16, title),
        fitted(page.designation, 16, designation),
        lower,
    )


def in_capitals(name: str) -> str:
    """A name as a title page prints it. Units, and words whose case has a meaning, stay as they were typed.

    >>> in_capitals("Подстанция 110/10 кВ с каналом 2 Мбит/с и шкафом ШУ-3а")
    'ПОДСТАНЦИЯ 110/10 кВ С КАНАЛОМ 2 Мбит/с И ШКАФОМ ШУ-3а'
    """

    def capitalised(word: re.Match[str]) -> str:
        before, after = name[: word.start()], name[word.end() :]
        is_preposition = word[0] == "с" and not before.endswith("/") and bool(re.match(r"\s+\w", after))
        is_unit = bool(_UNIT.fullmatch(word[0]) and _QUANTITY_SO_FAR.search(before)) and not is_preposition
        has_inner_capital = word[0][1:] != word[0][1:].lower()
        return word[0] if is_unit or has_inner_capital or before[-1:].isdigit() else word[0].upper()

    return _WORD.sub(capitalised, name)


def _lower_rows(page: TitlePage, typeface: Typeface) -> list[SignatureRow]:
    """Two blocks to a row. More than four are set smaller, three to a row."""
    others = page.agreed[1:]
    lefts, width, points = ((0, 60, 120), 55, 9) if others[4:] else ((0, 100), 75, 12)
    rows = list(zip_longest(*[iter(others)] * len(lefts)))
    height = 86 / max(2, len(rows))
    return [
        SignatureRow(
            TOP_OF_YEAR - (len(rows) - number) * height,
            [
                _block(page.agreement, each, left, width, height, points, typeface)
                for each, left in zip(row, lefts, strict=True)
                if each
            ],
        )
        for number, row in enumerate(rows)
    ]


def _block(
    heading: str, signatory: Signatory, left: float, width: float, height: float, points: float, typeface: Typeface
) -> SignatureBlock:
    line = 1.3 * points * MM_PER_POINT
    room = height - 3 * line - 3 * _gap(points)
    lines, post_points = shrink_to_fit(signatory.post, points, 0.97 * width, room, typeface)
    post_height = len(lines) * post_points * MM_PER_POINT * LINE_HEIGHT or 9.0
    name_points = shrink_to_fit(signatory.name, points, width / 2, line + _gap(points), typeface)[1]
    post, name = FittedText(signatory.post, post_points), FittedText(signatory.name, name_points)
    return SignatureBlock(left, width, points, heading, post, post_height, name)


def _gap(points: float) -> float:
    return 4.0 if points >= 12 else 2.0
