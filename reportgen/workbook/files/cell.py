"""The one kind of cell that every file format gives: a value, how it is shown, and how it is marked."""

from datetime import date, datetime, timedelta
from enum import Enum, auto
from typing import NamedTuple

from .formats import Display, Look, shown_number, shown_text
from .marks import FormattedText

EPOCH_1900, EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_LAST_DAY = 2_900_000


class Form(Enum):
    """How the spreadsheet program understood a cell."""

    TEXT = auto()
    NUMBER = auto()
    PERCENT = auto()
    """The value is the fraction: 0.95 for a cell that shows 95 %."""
    CLOCK = auto()
    """The value is in days."""
    DATE = auto()
    """The value is a `datetime` when it has a time of day."""
    BOOLEAN = auto()
    ERROR = auto()
    UNCALCULATED = auto()
    """The value is the formula."""


_FORMS = {Look.PERCENT: Form.PERCENT, Look.CLOCK: Form.CLOCK, Look.DATE: Form.DATE}


class Cell(NamedTuple):
    form: Form
    value: str | float | date
    shown: Display = Display()
    formula: str = ""
    """The formula as Excel writes it in English: =SUM(B2:B5)."""
    struck: bool = False
    """The whole cell is struck out."""
    footnote: str = ""
    """The mark of a footnote, which the text still holds."""
    amended: bool = False
    """The text is not the stored one: characters are struck out or Greek, or the format adds words."""
    moment: datetime | None = None
    """The value of a clock cell as a timestamp, in case it is one."""

    @property
    def text(self) -> str:
        """What the cell shows, at the precision that it holds."""
        if isinstance(self.value, str):
            return self.value
        if isinstance(self.value, date):
            return f"{self.value:%d.%m.%Y %H:%M}" if self.shown.fields else f"{self.value:%d.%m.%Y}"
        if self.form is Form.CLOCK and 0 <= self.value < 1e6:
            minutes, seconds = divmod(round(self.value * 86400), 60)
            return f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        if self.value == 0 and self.shown.before.strip() == "-":  # an accountant's zero
            return "0"
        if self.shown.look is Look.WORDS:
            return self.shown.after.strip() if self.value and self.shown.after.strip() else digits(self.value)
        number = self.value * (100 if self.form is Form.PERCENT else 1) / 1000**self.shown.thousands
        return f"{self.shown.before}{digits(number)}{self.shown.after}".replace("%", " %").replace("  ", " ").strip()


def digits(number: float) -> str:
    return f"{number:.15g}".replace(".", ",")


def number_cell(value: float, code: str = "", epoch: datetime = EPOCH_1900, struck: bool = False) -> Cell:
    """A stored number as the cell that its format makes of it."""
    shown = shown_number(value, code)
    if shown.fields.startswith("d") and epoch != EPOCH_1900:  # there, day 0 is shown as the 1st
        shown = Display(Look.UNKNOWN, code)
    moment = None
    if shown.look in (Look.DATE, Look.CLOCK) and 1 <= value < _LAST_DAY:
        before_false_leap_day = epoch == EPOCH_1900 and value < 60
        moment = epoch + timedelta(days=before_false_leap_day, seconds=round(value * 86400))
        if shown.look is Look.DATE:
            return Cell(Form.DATE, moment if shown.fields or value % 1 else moment.date(), shown, struck=struck)
    return Cell(_FORMS.get(shown.look, Form.NUMBER), value, shown, struck=struck, moment=moment)


def text_cell(text: FormattedText, code: str = "") -> Cell:
    words = shown_text(text.words, code) if text.words.strip() else ""
    return Cell(Form.TEXT, words, struck=text.struck, amended=bool(words) and (text.amended or words != text.words))


def boolean_cell(value: object) -> Cell:
    return Cell(Form.BOOLEAN, "ИСТИНА" if value else "ЛОЖЬ")


def uncalculated_cell(formula: str, struck: bool = False) -> Cell:
    return Cell(Form.UNCALCULATED, formula, formula=formula, struck=struck)
