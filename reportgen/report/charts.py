"""Line charts as SVG with live text, legible in black and white. No user's text goes into them."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from ..calculation.indicators import keeps_reserve, without_repair
from ..calculation.model import Model
from ..calculation.reserve.lost_time import LostTime
from ..explanation.answers import Answer, Answers
from ..explanation.sections.weak_spots import ReserveCurves
from ..formula import numbers
from .document import Chart

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLE = {
    "svg.fonttype": "none", "svg.hashsalt": "reportgen", "font.family": ["STIXGeneral", "DejaVu Serif"],
    "font.size": 11,
    "axes.grid": True, "grid.color": "0.8", "grid.linewidth": 0.4, "lines.color": "black",
    "lines.linewidth": 1.1, "lines.markersize": 4.5, "legend.edgecolor": "black", "legend.fancybox": False,
    "legend.framealpha": 1, "text.parse_math": False, "patch.linewidth": 0.5,
}  # fmt: skip
_WIDTH, _HEIGHT = 165.0, 72.0
_DOTS_PER_INCH = 600
_CURVE_POINTS = 41


def reliability_chart(model: Model, answers: Answers, moments: Sequence[Answer]) -> Chart:
    """P(t) of one subject to a little past the longest of the times that it was asked for."""
    subject, longest = answers.subject, 1.25 * max(answer.question.time or 0 for answer in moments)
    times = np.linspace(0, longest, _CURVE_POINTS)
    if keeps_reserve(model):
        chances = np.exp(-subject.solution.figures(subject.name).worst.outages_within(times))
    else:
        chances = np.array([without_repair(subject, time) for time in times])
    with _chart("Время работы, ч", "Вероятность безотказной работы") as (axes, drawn):
        axes.plot(times, chances, "-k")
        axes.plot([answer.question.time or 0 for answer in moments], [float(answer.amount) for answer in moments], "ok")
        axes.set_xlim(0, longest)
    return drawn[0]


def reserve_chart(curves: ReserveCurves) -> Chart:
    """A task's probability against its non-renewable reserve, with and without its renewable one."""
    task, marked, needs = curves.task, curves.marked, curves.needs
    row, kinds = task.row, task.lost_time.kinds
    repairs = row.duration * sum(kind.failure_rate * kind.mttr for kind in kinds)
    wanted = [*(each.row.reserve for each in marked), *filter(None, needs.values()), 2 * repairs]
    longest = 1.25 * max(wanted) if any(each.row.reserve for each in marked) else max(*wanted, 3 * kinds[0].mttr)
    with _chart("Непополняемый резерв, ч", "Вероятность выполнения") as (axes, drawn):
        if row.allowance:
            axes.plot(*task.lost_time.curve(longest), "-k", label="с пополняемым резервом")
        axes.plot(*LostTime(kinds, row.duration, 0.0).curve(longest), "--k", label="без пополняемого резерва")
        reserves, chances = [each.row.reserve for each in marked], [each.success.value for each in marked]
        axes.plot(reserves, chances, "ok", clip_on=False, label="заданные резервы")
        if needs:
            axes.axhline(max(needs), color="black", linestyle=":", label="требуемая вероятность")
        axes.set_xlim(0, longest)
    return drawn[0]


@contextmanager
def _chart(x_title: str, y_title: str) -> Iterator[tuple["Axes", list[Chart]]]:
    """Axes to draw on, and a list that holds the finished chart afterwards."""
    import matplotlib  # half a second, which a report without charts does not pay
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure
    from matplotlib.ticker import FixedFormatter, FixedLocator, MaxNLocator

    settings: Any = {**matplotlib.rcParamsDefault, **_STYLE, "backend": "svg"}  # whatever the user's own are
    with matplotlib.rc_context(settings):
        figure = Figure(figsize=(_WIDTH / 25.4, _HEIGHT / 25.4))
        axes = figure.add_axes((0.18, 0.18, 0.76, 0.79), xlabel=x_title, ylabel=y_title)
        drawn: list[Chart] = []
        yield axes, drawn
        for axis in (axes.xaxis, axes.yaxis):
            ticks = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(*axis.get_view_interval())
            axis.set_major_locator(FixedLocator(ticks))
            axis.set_major_formatter(FixedFormatter(_tick_labels(ticks)))
        if axes.get_legend_handles_labels()[1]:
            axes.legend(loc="best")
        output = io.StringIO()
        FigureCanvasSVG(figure).print_svg(output, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))

    def png() -> bytes:
        with matplotlib.rc_context(settings):
            picture = io.BytesIO()
            FigureCanvasAgg(figure).print_figure(picture, dpi=_DOTS_PER_INCH, format="png", metadata={"Software": None})
        return picture.getvalue()

    text = output.getvalue()
    svg = text[text.index("<svg") :].replace("'STIXGeneral', 'DejaVu Serif'", "Report, Signs, Fallback")
    drawn.append(Chart(svg, png, _WIDTH, _HEIGHT))


def _tick_labels(ticks: Sequence[float]) -> list[str]:
    """
    >>> _tick_labels([0.9, 0.95, 1.0])
    ['0,90', '0,95', '1,00']
    """
    shortest = (np.format_float_positional(round(each, 15), precision=12, fractional=False) for each in ticks)
    places = max(len(each.partition(".")[2]) for each in shortest)
    return [numbers.plain(f"{each:z.{places}f}") for each in ticks]
