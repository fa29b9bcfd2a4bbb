"""An expression as HTML that looks typeset. WeasyPrint lays out no MathML, and a picture cannot be searched.

Each piece knows its size in ems, so that a fraction's bar lands on the axis, a bracket is as tall as what it
holds, and a long formula is broken at an operator. The constants below mirror templates/maths.css.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from ..formula import numbers
from ..formula.expression import ATOM, SUM, Call, Expression, Literal, Negation, Operation, Series, Symbol
from . import words
from .fonts import ITALIC, Typeface

_ASCENT, _DEPTH, _AXIS = 0.95, 0.35, 0.26
_BAR_GAP = 0.1
_SMALL = 0.72
_SERIES_ASCENT, _SERIES_DEPTH = 1.55, 1.15
_SIGNS = {"+": "+", "-": "−", "*": "·", "/": "/", "=": "=", "≈": "≈"}
_RELATIONS = {"P≥": "≥", "P≤": "≤"}


@dataclass(frozen=True)
class Piece:
    html: str
    width: float
    ascent: float = _ASCENT
    depth: float = _DEPTH
    sign: str = ""
    """An operator at which a line may be broken."""
    reluctance: int = 0


Row = list[Piece]


@dataclass(frozen=True)
class Typesetter:
    typeface: Typeface
    room: float
    """The width of a line, in ems."""
    flat: bool = False
    """Fractions are written with a slash: in an exponent, or in the header of a table."""
    in_fraction: bool = False

    def equation(self, sides: Sequence[Expression], ending: str, last_sign: str = "=") -> list[Markup]:
        """``a = b = c`` and then `ending`, as lines."""
        row = self.row(sides[0])
        for side in sides[1:]:
            row += [self._operator(last_sign if side is sides[-1] else "="), *self.row(side)]
        return [Markup(_joined(line).html) for line in self._broken([*row, self._text(ending)])]

    def inline(self, node: Expression) -> Markup:
        return Markup(_joined(replace(self, flat=True).row(node)).html)

    def row(self, node: Expression) -> Row:
        match node:
            case Symbol():
                letter, subscript = words.symbol_parts(node.name)
                width = self.typeface.ems(letter, ITALIC) + _SMALL * self.typeface.ems(subscript)
                return [Piece(words.symbol(node), width)]
            case Literal(digits):
                mantissa, power = numbers.russian(digits)
                width = self.typeface.ems(mantissa + ("·10" if power else "")) + _SMALL * self.typeface.ems(power)
                return [Piece(words.number(digits), width)]
            case Negation(operand):
                return [self._text("−"), *self._operand(operand, operand.precedence == SUM)]
            case Operation("**", base, exponent):
                raised = _joined(replace(self, flat=True).row(exponent))
                superscript = Piece(f"<sup>{raised.html}</sup>", _SMALL * raised.width)
                return [*self._operand(base, base.precedence < ATOM), superscript]
            case Operation():
                return self._operation(node)
            case Series():
                return [self._series_sign(node), *self._operand(node.term, node.term.precedence == SUM)]
            case Call():
                return self._call(node)
        raise TypeError(node)

    def _operation(self, node: Operation) -> Row:
        if node.sign == "/" and not self.flat:
            inside = replace(self, in_fraction=True)
            fraction = _fraction(_joined(inside.row(node.left)), _joined(inside.row(node.right)))
            if fraction.width < self.room - 3:
                return [fraction]
        left, right = node.brackets()
        left |= isinstance(node.left, Series) and node.sign in "*/"
        return [*self._operand(node.left, left), self._operator(node.sign), *self._operand(node.right, right)]

    def _call(self, node: Call) -> Row:
        first = node.arguments[0]
        if node.name == "!":
            return [*self._operand(first, first.precedence < ATOM), self._text("!")]
        if node.name == "sqrt":
            inside = _joined(replace(self, flat=True).row(first))
            html = f'<span class="radical">√</span><span class="radicand">{inside.html}</span>'
            return [Piece(html, inside.width + 1.1)]
        if isinstance(node.name, Symbol) or node.name in _RELATIONS:
            name = self.row(node.name if isinstance(node.name, Symbol) else Symbol("P"))
        else:
            name = [self._text("ln" if node.name == "log" else node.name)]
        separator = self._text(f" {_RELATIONS[node.name]} " if node.name in _RELATIONS else "; ")
        is_flat = self.flat or (self.in_fraction and any(getattr(each, "sign", "") == "/" for each in node.walk()))
        setter = replace(self, flat=is_flat)
        arguments = [piece for argument in node.arguments for piece in (separator, *setter.row(argument))]
        return [*name, *self._bracketed(arguments[1:])]

    def _series_sign(self, node: Series) -> Piece:
        flat = replace(self, flat=True)
        upper = _joined(flat.row(node.last))
        lower = _joined([*flat.row(Symbol(node.index)), self._text("="), *flat.row(node.first)])
        html = (
            f'<span class="series"><span>{upper.html}</span><span class="sign">'
            f"{'∑' if node.sign == '+' else '∏'}</span><span>{lower.html}</span></span>"
        )
        return Piece(html, max(1.3, _SMALL * lower.width) + 0.2, _SERIES_ASCENT, _SERIES_DEPTH)

    def _operand(self, node: Expression, bracketed: bool) -> Row:
        return self._bracketed(self.row(node)) if bracketed else self.row(node)

    def _bracketed(self, row: Row) -> Row:
        whole = _joined(row)
        stretch = 2 * (max(whole.ascent - _AXIS, whole.depth + _AXIS) - 0.15) / 0.85
        opening, closing = (
            self._text(bracket)
            if stretch < 1.5
            else Piece(f'<span class="bracket" style="transform:scale(1.2,{stretch:.1f})">{bracket}</span>', 0.5)
            for bracket in "()"
        )
        return [opening, *(replace(piece, reluctance=piece.reluctance + 3) for piece in row), closing]

    def _operator(self, sign: str) -> Piece:
        shown = _SIGNS[sign]
        if sign in "*/":
            return Piece(shown, self.typeface.ems(shown), sign="×" if sign == "*" else shown, reluctance=2)
        spaced = shown if self.flat else f" {shown} "
        return Piece(spaced, self.typeface.ems(spaced), sign=shown, reluctance=int(sign in "+-"))

    def _text(self, text: str) -> Piece:
        return Piece(Markup.escape(text), self.typeface.ems(text))

    def _broken(self, row: Row) -> list[Row]:
        """Break at the loosest operator in the second half of a line, and repeat the operator on the next."""
        if _joined(row).width <= self.room:
            return [row]
        width = 1.0
        fitting: list[tuple[bool, int, int]] = []
        for at, piece in enumerate(row):
            if piece.sign and at > 1 and (width <= self.room or not fitting):
                fitting.append((width > self.room / 2, -piece.reluctance, at))
            width += piece.width
        if not fitting:
            return [row]
        at = max(fitting)[2]
        sign = row[at].sign
        return [[*row[:at], self._text(f" {sign}")], *self._broken([self._text(f"{sign} "), *row[at + 1 :]])]


def _joined(row: Row) -> Piece:
    return Piece(
        "".join(piece.html for piece in row),
        sum(piece.width for piece in row),
        max(piece.ascent for piece in row),
        max(piece.depth for piece in row),
    )


def _fraction(above: Piece, below: Piece) -> Piece:
    """An inline block stands on the baseline of its last line, the denominator's; so it is lowered."""
    drop = below.ascent + _BAR_GAP - _AXIS
    html = (
        f'<span class="fraction" style="vertical-align:-{drop:.2f}em">'
        f'<span class="above">{above.html}</span><span class="below">{below.html}</span></span>'
    )
    height = _AXIS + _BAR_GAP + above.ascent + above.depth
    return Piece(html, max(above.width, below.width) + 0.5, height, drop + below.depth)
