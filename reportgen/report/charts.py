"""Line charts as SVG with live text, legible in black and white. No user's text goes into them."""

import base64
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
from markupsafe import Markup

from ..formula.numbers import spell
from ..methods.calculation import Calculation
from ..methods.reserve.lost_time import LostTime
from ..methods.reserve.task import TaskResult
from ..methods.spares.kit import Kit
from ..methods.spares.sizing import cost_curve, stock_for_risk
from ..methods.spares.waiting import MOST_DEMAND, Supply
from ..workbook.schema import Strategy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLE = {
    "svg.fonttype": "none", "svg.hashsalt": "reportgen", "font.family": ["STIXGeneral", "DejaVu Serif"],
    "font.size": 11,
    "axes.grid": True, "grid.color": "0.8", "grid.linewidth": 0.4, "lines.color": "black",
    "lines.linewidth": 1.1, "lines.markersize": 4.5, "legend.edgecolor": "black", "legend.fancybox": False,
    "legend.framealpha": 1, "text.parse_math": False, "patch.linewidth": 0.5,
}  # fmt: skip
_LINES = (("-", "o"), ("--", "s"), (":", "^"))
_LEAST_TELLING_DEMAND = 4
"""Below this the curves of all periods lie on one another."""
_USUAL_PERIODS = (720.0, 2160.0, 4320.0)


def stock_chart(kit: Kit, risk: float) -> Markup:
    """The stock that a periodic refill needs against the rate of demands, for up to three periods."""
    own = sorted({item.line.row.period for item in kit.items})
    periods = [own[0], own[len(own) // 2], own[-1]] if len(own) > 2 else sorted({own[0] / 2, own[0], 2 * own[-1]})
    if set(own) <= set(_USUAL_PERIODS):
        periods = list(_USUAL_PERIODS)
    demand = max(item.rate.value for item in kit.items) * periods[-1]
    greatest = min(max(demand, _LEAST_TELLING_DEMAND), MOST_DEMAND) / periods[-1]
    rates = np.linspace(0.1, 1, 10) * greatest
    with _chart("Интенсивность заявок, шт. за 1000 ч", "Запас, шт.", whole_y=True) as (axes, svg):
        for period, (line, marker) in zip(periods, _LINES, strict=False):
            stocks = [stock_for_risk(Supply(rate * period, Strategy.PERIODIC), risk) or 0 for rate in rates]
            axes.plot(
                1000 * rates, stocks, line + marker + "k", markerfacecolor="white", label=f"период {spell(period)} ч"
            )
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=0)
    return svg[0]


def cost_chart(kit: Kit) -> Markup:
    assert kit.cost is not None
    points = cost_curve(kit)
    least = 1 - 12 * (1 - kit.availability.value)
    points = [point for point in points[:-3] if point[1] >= least] + points[-3:]
    points = points[:: -(-len(points) // 200)]
    costs, availabilities = np.transpose(points)
    scale, unit = (1000, "тыс. руб.") if costs[-1] >= 10_000 else (1, "руб.")
    with _chart("Коэффициент готовности ЗИП", f"Стоимость комплекта, {unit}") as (axes, svg):
        style = "-ok" if len(points) <= 40 else "-k"
        axes.plot(availabilities, costs / scale, style, markerfacecolor="white", label="пошаговый метод")
        axes.plot(kit.availability.value, kit.cost.value / scale, "*k", markersize=13, label="принятый комплект")
    return svg[0]


def reserve_chart(task: TaskResult, calculation: Calculation) -> Markup:
    """The probability against tр with and without `task`'s allowance; tasks on those curves are marked."""
    row, kinds = task.row, task.lost_time.kinds
    marked = [t for t in calculation.tasks if t.row.duration == row.duration and t.row.allowance in (0, row.allowance)]
    repairs = row.duration * sum(kind.failure_rate * kind.mttr for kind in kinds)
    needs = {v.row.limit: least for v, least in calculation.least_reserves.items() if v.subject == row.name}
    wanted = [*(each.row.reserve for each in marked), *filter(None, needs.values()), 2 * repairs]
    longest = 1.25 * max(wanted) if any(each.row.reserve for each in marked) else max(*wanted, 3 * kinds[0].mttr)
    with _chart("Непополняемый резерв, ч", "Вероятность выполнения") as (axes, svg):
        if row.allowance:
            axes.plot(*task.lost_time.curve(longest), "-k", label="с пополняемым резервом")
        axes.plot(*LostTime(kinds, row.duration, 0.0).curve(longest), "--k", label="без пополняемого резерва")
        reserves, chances = [each.row.reserve for each in marked], [each.success.value for each in marked]
        axes.plot(reserves, chances, "ok", clip_on=False, label="заданные резервы")
        if needs:
            axes.axhline(max(needs), color="black", linestyle=":", label="требуемая вероятность")
        axes.set_xlim(0, longest)
    return svg[0]


@contextmanager
def _chart(x_title: str, y_title: str, whole_y: bool = False) -> Iterator[tuple["Axes", list[Markup]]]:
    """Axes to draw on, and a list that holds the finished SVG afterwards."""
    import matplotlib  # half a second, which a report without charts does not pay
    from matplotlib.backends.backend_svg import FigureCanvasSVG
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator

    settings: Any = {**matplotlib.rcParamsDefault, **_STYLE, "backend": "svg"}  # whatever the user's own are
    with matplotlib.rc_context(settings):
        figure = Figure(figsize=(165 / 25.4, 85 / 25.4))
        axes = figure.add_axes((0.16, 0.16, 0.78, 0.81), xlabel=x_title, ylabel=y_title)
        svg: list[Markup] = []
        yield axes, svg
        for axis, is_whole in ((axes.xaxis, False), (axes.yaxis, whole_y)):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_whole))
            axis.set_major_formatter(_tick)
        axes.legend(loc="best")
        output = io.StringIO()
        FigureCanvasSVG(figure).print_svg(output, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    text = output.getvalue()
    text = text[text.index("<svg") :].replace("'STIXGeneral', 'DejaVu Serif'", "Report, Signs, Fallback")
    image = base64.b64encode(text.encode()).decode()  # inline, its style attributes would be taken for CSS
    svg.append(Markup('<img src="data:image/svg+xml;base64,{}" alt="График">').format(image))


def _tick(value: float, _: float) -> str:
    text = np.format_float_positional(round(value, 15), precision=12, fractional=False, trim="-")
    return text.replace(".", ",").replace("-", "−")
