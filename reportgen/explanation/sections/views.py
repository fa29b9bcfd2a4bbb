"""The views of all the sections of one report."""

from dataclasses import dataclass

from ...calculation.calculation import Calculation
from ...calculation.outcome import within_limits
from ...formula import TimeUnit
from ...workbook.schema import Layout
from ..judged_figures import JudgedFigures
from ..worked_product import worked_product
from .availability import AvailabilityView, availability_view
from .comparison import ComparisonView, comparison_view
from .conclusion import ConclusionView, conclusion_view
from .contributors import ContributorsView, contributors_view
from .description import DescriptionView, description_view
from .devices import DevicesView, devices_view
from .fleet import FleetView, fleet_view
from .groups import GroupsView, groups_view
from .imperfections import ImperfectionsView, imperfections_view
from .inputs import InputsView, inputs_view
from .lines import WorkedLines
from .method import MethodView, method_view
from .names import Nouns
from .nodes import NodesView, nodes_view
from .parts import PartsView, parts_view
from .product import ProductView, product_view
from .product_inputs import ProductInputsView, product_inputs_view
from .rates import RatesView, rates_view
from .requirements import RequirementsView, requirements_view
from .reserve import ReserveView, reserve_view
from .shortages import ShortagesView, shortages_view
from .spares import SparesView, spares_view
from .statistics import StatisticsView, statistics_view
from .task import TaskView, task_view
from .title import TitleView, title_view
from .variants import VariantsView, variants_view
from .weak_spots import WeakSpotsView, weak_spots_view


@dataclass(frozen=True)
class ReportViews:
    """Each view is named after its template in templates/sections/, and is None if the report has no such section."""

    lines: WorkedLines
    nouns: Nouns
    figures: JudgedFigures
    time_unit: TimeUnit
    """The unit in which the product's times to restore read best."""
    title: TitleView
    task: TaskView
    inputs: InputsView
    description: DescriptionView
    product_inputs: ProductInputsView
    method: MethodView | None
    rates: RatesView | None
    devices: DevicesView | None
    parts: PartsView | None
    spares: SparesView | None
    groups: GroupsView | None
    shortages: ShortagesView | None
    imperfections: ImperfectionsView | None
    nodes: NodesView | None
    product: ProductView | None
    availability: AvailabilityView | None
    fleet: FleetView | None
    reserve: ReserveView | None
    statistics: StatisticsView | None
    comparison: ComparisonView | None
    variants: VariantsView | None
    contributors: ContributorsView | None
    weak_spots: WeakSpotsView | None
    requirements: RequirementsView
    conclusion: ConclusionView


def views_of(calculation: Calculation) -> ReportViews:
    """Raises `WorkbookError` where a worked line leaves the range of floats."""
    with within_limits(calculation.book, calculation.notes):
        return _views_of(calculation)


def _views_of(calculation: Calculation) -> ReportViews:
    """The views are built in the order of templates/body.html, because that order numbers the formulas."""
    book, model = calculation.book, calculation.model
    lines = WorkedLines(f"{book.document.letter}." if book.document.layout is Layout.APPENDIX else "")
    product = worked_product(model, calculation.kit, calculation.parts) if model.elements else None
    figures = JudgedFigures(calculation, product)
    figures.show_sides_of_limits()
    requirements = requirements_view(calculation.verdicts, book, figures.of)
    return ReportViews(
        lines=lines,
        nouns=Nouns(model),
        figures=figures,
        time_unit=model.time_unit,
        title=title_view(calculation, product),
        task=task_view(calculation, product),
        inputs=inputs_view(book, calculation.notes),
        description=description_view(model),
        product_inputs=product_inputs_view(model, product),
        method=method_view(calculation),
        rates=rates_view(model, lines),
        devices=devices_view(model, lines),
        parts=parts_view(calculation.parts, lines),
        spares=spares_view(calculation, product, lines),
        groups=groups_view(model, product, lines),
        shortages=shortages_view(model, product, lines),
        imperfections=imperfections_view(product, lines),
        nodes=nodes_view(model, product, lines),
        product=product_view(model, product, lines),
        availability=availability_view(model, product, lines),
        fleet=fleet_view(calculation.fleet, lines),
        reserve=reserve_view(calculation.tasks, calculation.verdicts, lines),
        statistics=statistics_view(calculation.statistics, book.outages, lines),
        comparison=comparison_view(calculation.outcome),
        variants=variants_view(calculation, product, requirements),
        contributors=contributors_view(calculation.rankings, calculation.kit is not None),
        weak_spots=weak_spots_view(calculation, product),
        requirements=requirements,
        conclusion=conclusion_view(calculation, product, requirements),
    )
