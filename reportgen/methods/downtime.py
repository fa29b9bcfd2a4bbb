"""From the time to restore to the time until restoration and the availability: delays are added here."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..formula import Amount, Formula, Kind, Operand, Step, Symbol, Working, total
from ..formula.numbers import spell
from ..workbook.problems import Code
from ..workbook.schema import Parameters
from .notes import Notes
from .product import Product, T_o, T_served
from .redundancy import T_ad
from .sources import ZAKORA
from .spares.kit import Item, Kit

T_ready = Symbol("T′_вд", "среднее время до восстановления при наличии запасной части", Kind.TIME)
T_p = Symbol("T_п", "среднее время ожидания запасной части, приходящееся на один отказ", Kind.TIME)
T_v = Symbol("T_вд", "среднее время до восстановления", Kind.TIME)
Z = Symbol("Z", "число позиций ЗИП", Kind.COUNT)
q_j = Symbol("q_j", "отношение интенсивности отказов j-й позиции к интенсивности отказов изделия")
t_pj = Symbol("t_пj", "среднее время ожидания запасной части j-й позиции", Kind.TIME)
K_g = Symbol("K_г", "коэффициент готовности", Kind.AVAILABILITY)
K_ready = Symbol("K′_г", "коэффициент готовности при неограниченном ЗИП", Kind.AVAILABILITY)
K_ob = Symbol("K_об", "коэффициент обеспеченности изделия запасными частями", Kind.AVAILABILITY)

WITH_DELAY = Formula(T_ready, T_served + T_ad)
SPARES_WAIT = Formula(T_p, total(q_j * t_pj, "j", Z), derived=True)
DOWNTIME = Formula(T_v, T_served + T_ad + T_p, ZAKORA, 1)
AVAILABILITY = Formula(K_g, T_o / (T_o + T_v), ZAKORA, 7)
AVAILABILITY_WITH_ANY_SPARES = Formula(K_ready, T_o / (T_o + T_ready))
SUPPLY = Formula(K_ob, (T_o + T_ready) / (T_o + T_v), derived=True)

SHARES_AGREE = 0.05


@dataclass(frozen=True)
class Term:
    """One spares row's part of Тп."""

    item: Item
    share: float

    @property
    def hours(self) -> float:
        return self.share * self.item.wait.value


@dataclass(frozen=True)
class Downtime:
    mean: Amount
    availability: Step | None
    terms: tuple[Term, ...] = ()
    spares_wait: Amount | None = None
    with_any_spares: Amount | None = None
    availability_with_any_spares: Step | None = None
    supply: Step | None = None


def downtime_of(product: Product, kit: Kit | None, parameters: Parameters, notes: Notes) -> Downtime:
    delay = parameters.administrative_delay
    notes.unless_given(parameters, "administrative_delay", "административная задержка принята равной нулю")
    work = Working("", product.unit, {T_served: product.mttr, T_ad: delay, T_v: product.mttr, T_p: 0.0})
    if product.mtbf:
        work.known[T_o] = product.mtbf
    if kit is None:
        notes.assume("комплект запасных частей (ЗИП) не рассчитывается: принято, что нужная часть всегда есть")
        mean = work.apply(DOWNTIME) if delay else product.mttr
        return Downtime(mean, product.mtbf and work.apply(AVAILABILITY))

    counted = [item for item in kit.items if item.line.delays_product]
    terms: tuple[Term, ...] = ()
    wait: Amount = kit.delay if counted else 0.0
    if product.failure_rate is not None:
        rate = float(product.failure_rate)
        terms = tuple(Term(item, item.line.rate_in_product / rate) for item in counted)
        _compare_rates(product, kit.items, rate, notes)
    elif len(counted) < len(kit.items):  # the kit's Δt holds a wait that is already in a part's time
        rate = sum(item.line.rate_in_product for item in kit.items)
        terms = tuple(Term(item, item.line.rate_in_product / rate) for item in counted)
    if terms:
        operands: dict[Symbol, Operand] = {
            q_j: [term.share for term in terms],
            t_pj: [term.item.wait for term in terms],
        }
        wait = work.apply(SPARES_WAIT, operands, labels=[term.item.name for term in terms])
    mean = work.apply(DOWNTIME, {T_p: wait})
    if product.mtbf is None:
        return Downtime(mean, None, terms, wait)
    ready = work.known[T_ready] = work.apply(WITH_DELAY) if delay else product.mttr
    return Downtime(
        mean, work.apply(AVAILABILITY), terms, wait, ready, work.apply(AVAILABILITY_WITH_ANY_SPARES),
        work.apply(SUPPLY),
    )  # fmt: skip


def _compare_rates(product: Product, items: Sequence[Item], rate: float, notes: Notes) -> None:
    share = sum(item.line.rate_in_product for item in items) / rate
    if not product.is_redundant and abs(share - 1) > SHARES_AGREE + 1e-12:
        effect = "для остальных отказов ожидание не учтено" if share < 1 else "время ожидания может быть завышено"
        message = (
            f"Интенсивность отказов позиций ЗИП составляет {spell(100 * share)} % интенсивности отказов "
            f"изделия: {effect}. Сверьте состав комплекта с составом изделия."
        )
        notes.warn(Code.MISMATCH, items[0].line.row.at("name"), message)
