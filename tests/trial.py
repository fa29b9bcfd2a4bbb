"""The figures that verdicts rest on, beside those that a simulation of the same product sees."""

from dataclasses import dataclass

from books import content
from process import Seen, Simulation

from reportgen.calculation.notes import Notes
from reportgen.calculation.outcome import outcome_of
from reportgen.workbook.reader import read_book


def outcome(book):
    """The model and the verdicts, without the cost of working a report."""
    notes = Notes()
    return outcome_of(read_book(content(book), "Изделие", notes), notes)


@dataclass(frozen=True)
class Trial:
    """Of a figure for which more is worse."""

    figure: str
    subject: str
    is_exact: bool
    computed: float
    """The value or, of two bounds, the one that «выполнено» needs."""
    seen: Seen

    @property
    def ratio(self):
        return self.computed / self.seen.mean

    @property
    def flatters(self):
        """By over a tenth, and beyond noise."""
        return self.computed < 0.9 * (self.seen.mean - 3 * self.seen.error)


def trials(product, seed, events):
    """Of the product, and of one row and one node in it that are not the whole of it."""
    rows = [row.label for row in product.rows if not row.is_service and (row.count == 1 or row.needed < row.count)]
    is_lone = sum(not row.is_service for row in product.rows) == 1
    names = ["", *([] if is_lone else rows[:1]), *list(product.nodes)[:-1][:1]]
    period = max((shelf.period for shelf in product.shelves.values()), default=100)
    history, time = Simulation(product, seed).run(events, names), period / 4

    asked = [("Задержка ЗИП|1 ч|", "wait", float, history.wait())] if product.shelves else []
    for name in names:
        asked += [
            (f"Кп|0.5|{name}", "Q", float, history.unavailability(name)),
            (f"То|1 ч|{name}", "1/То", lambda mtbf: 1 / mtbf, history.failure_rate(name)),
            (f"MDT|1 ч|{name}", "outage", float, history.outage(name)),
            (f"ВБР|0.5 за {time} ч|{name}", "1 − P(t)", lambda p: 1 - p, history.failure_chance(name, time, period)),
        ]
    book = "\n".join([product.workbook(), "# Требования", "Показатель|Значение|Объект", *(each[0] for each in asked)])
    return [
        Trial(figure, verdict.subject, verdict.side == "exact", as_risk(verdict.safe_bound), seen)
        for (_, figure, as_risk, seen), verdict in zip(asked, outcome(book).verdicts, strict=True)
    ]
