"""The section on the mean time to restore the product, and any node or function whose time is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...calculation.elements import Element
from ...calculation.model import Model
from ...calculation.service import ONE_READY, ONLY_READY, Service
from ...calculation.sources import OST
from ...formula import Amount, Source, Step
from ..node_repair import Branch
from ..repair import Link, Repair, TermSymbols, has_more_than_repairs, t_blocked
from ..worked_product import WorkedProduct
from .corrections import CorrectionsView, corrections_view
from .lines import LongSums, WorkedLines, long_sums


@dataclass(frozen=True)
class ServiceMeans:
    only: Element | None
    """None when there are several."""
    worked: Step | None
    """The first availability that follows from a failure rate."""
    rows: list[tuple[Element, Amount]]
    """Each with its availability."""
    summed_wait: Step | None


@dataclass(frozen=True)
class RepairTimeOf:
    """The time to restore one subject. The product has an empty name."""

    name: str
    links: Sequence[Link]
    """The rows of a table, where some of them have figures that no earlier step gave."""
    symbols: TermSymbols
    branches: Sequence[Branch]
    """What its nodes are made of, where their figures here are not those of the section on nodes."""
    nodes: Sequence[Branch]
    """Those of its nodes whose figures are worked from their items'."""
    has_nodes: bool
    lone: Link | None
    """Its only element, where it has no other to be averaged with and the time has to be stated."""
    carried: Step | None
    sums: LongSums | None
    """The long sums of its time. Their table stands in for that of `links`."""
    service: ServiceMeans | None
    blockings: CorrectionsView | None
    blocked_wait: Step | None
    with_service: Step | None
    waited: Step | None

    @property
    def is_weighted(self) -> bool:
        """Whether its time is a mean by the rates, as for a product that is stopped for each repair."""
        return self.carried is not None and self.carried.formula.source is OST

    @property
    def has_counts(self) -> bool:
        return any(link.count > 1 for link in self.links)


@dataclass(frozen=True)
class ProductView:
    subjects: list[RepairTimeOf]
    is_stopped: bool
    has_delay: bool
    has_kit: bool
    has_hidden_failures: bool
    has_switching: bool
    has_checked_parts: bool
    """Some constituent parts fail unnoticed in a group. Their source counts the time to detection as repair time."""
    has_copies: bool
    opens_nodes: bool
    """Whether the product's series is taken apart into other elements than its own nodes."""

    @property
    def source(self) -> Source | None:
        """Where the formula for the product's own time comes from."""
        return next((each.carried.formula.source for each in self.subjects if each.carried and not each.name), None)

    @property
    def is_of_product(self) -> bool:
        return not any(each.name for each in self.subjects)


def product_view(model: Model, product: WorkedProduct | None, lines: WorkedLines) -> ProductView | None:
    if product is None:
        return None
    structure = model.structure
    has_switching = any(block.switching for block in structure.named.values())
    has_hidden_failures = any(member.hidden for member in structure.members)
    differs = has_more_than_repairs(model)
    subjects = [
        _time_of(name, repair, None if name else model.service, bool(name) or product.needs_active_time, differs, lines)
        for name, repair in product.repairs.items()
        if repair.waited or repair.with_service or not repair.is_single or repair.links[0].is_tabulated
    ]
    if not subjects:
        return None
    return ProductView(
        subjects=subjects,
        is_stopped=structure.stopping,
        has_delay=bool(structure.delay),
        has_kit=bool(model.lines),
        has_hidden_failures=has_hidden_failures,
        has_checked_parts=any(member.detection for member in structure.members),
        has_copies=any(not each.has_reserve for each in structure.copies),
        opens_nodes=product.repair is not None and {each.name for each in product.repair.links} != {*structure.series},
        has_switching=has_switching,
    )


def _time_of(
    name: str, repair: Repair, service: Service | None, is_active: bool, differs: bool, lines: WorkedLines
) -> RepairTimeOf:
    """`is_active` says that the time without the waits of replaced parts is needed too.

    `differs` says that a time to restore is not simply the mean outage which earlier sections have found.
    """
    links = repair.links if is_active else repair.waited_links
    is_tabulated, last = any(link.is_tabulated for link in links), repair.with_service if is_active else repair.waited
    blocked_wait = (last.operands or {}).get(t_blocked) if last else None
    branches = repair.branches if is_active and differs else ()
    return RepairTimeOf(
        name=name,
        links=links if is_tabulated and not repair.is_single else (),
        symbols=repair.symbols,
        branches=[each for each in branches if not each.is_worked and each.name not in {link.name for link in links}],
        nodes=[each for each in branches if each.is_worked and lines.worked(each.rate) and lines.worked(each.mttr)],
        has_nodes=bool(repair.branches),
        lone=links[0] if repair.is_single and (is_tabulated or (is_active and service)) else None,
        carried=lines.worked(repair.carried if is_active and not repair.is_single else None),
        sums=long_sums(repair.carried if is_active else repair.waited),
        service=_service(service, repair, lines) if service else None,
        blockings=corrections_view(repair.blockings),
        blocked_wait=lines.found(blocked_wait) if isinstance(blocked_wait, Step) else None,
        with_service=lines.worked(repair.with_service if is_active else None),
        waited=lines.worked(repair.waited),
    )


def _service(service: Service, repair: Repair, lines: WorkedLines) -> ServiceMeans:
    steps = (each for each in service.availabilities if isinstance(each, Step))
    worked = lines.worked(next((step for step in steps if step.formula in (ONE_READY, ONLY_READY)), None))
    rows = list(zip(service.means, service.availabilities, strict=True))
    summed_wait = lines.worked(repair.service_wait.step if repair.service_wait else None)
    return ServiceMeans(service.means[0] if service.is_single else None, worked, rows, summed_wait)
