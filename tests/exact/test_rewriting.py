"""The same product gives the same figures however it is written, and a worse product never gives better ones."""

from dataclasses import replace

import pytest
from books import results
from exact.equipment import equipment
from products import Node, Row, sheet, written_out

INDICATORS = {"Кп": "0.5", "То": "1 ч", "MDT": "1 ч", "Тв": "1 ч", "Тср": "1 ч", "Тγ": "1 ч"}
CHANCES = {"ВБР": "0.5 за 720 ч", "Ког": "0.5 за 720 ч"}


def figures_in(book, subjects=("",)):
    """By the subject's position and the indicator. A chance is taken from 1, so that its last digits count."""
    asked = [(at, name, limit) for at in range(len(subjects)) for name, limit in (INDICATORS | CHANCES).items()]
    rows = [{"Показатель": name, "Значение": limit, "Объект": subjects[at]} for at, name, limit in asked]
    answers = results(f"{book}\n{sheet('Требования', rows)}")["requirements"]
    return {
        (at, name): 1 - answer["value"] if name in CHANCES else answer["value"]
        for (at, name, _), answer in zip(asked, answers, strict=True)
    }


def figures(product, subjects=("",)):
    return figures_in(product.workbook(), subjects)


def same_as(expected, within=1e-3):
    """Where the model knows only bounds, two ways of writing may give two bounds, and `within` is wider."""
    return pytest.approx(expected, rel=within, abs=1e-15)


def downtime(product):
    return results(product.workbook())["system"]["unavailability"]


def in_series(*items):
    return Node(len(items), items)


@pytest.mark.parametrize("features", ["", "periodic", "means", "hidden"])
@pytest.mark.parametrize("scheme", ["chain", "group and unit", "ring"])
def test_wrapping_members_in_series_nodes_changes_nothing(scheme, features):
    product = equipment(scheme, features, seed=1)
    first, *others = product.series
    wrapped = replace(product, nodes=product.nodes | {"Блок": in_series(first), "Шкаф": in_series("Блок", *others)})
    assert figures(wrapped) == same_as(figures(product))


@pytest.mark.parametrize("features", ["", "periodic", "continuous", "means", "hidden"])
def test_a_shared_member_may_be_listed_in_each_branch_or_once_outside(features):
    inside = equipment("shared supply", features, seed=1)
    outside = replace(inside, nodes={"Н": Node(inside.nodes["Н"].needed, ("К1", "К2"))})
    assert figures(inside) == same_as(figures(outside))


@pytest.mark.parametrize("features", ["", "periodic", "continuous", "means", "hidden", "hidden periodic"])
def test_like_members_may_be_a_group_a_node_nested_nodes_or_copies(features):
    """Each unit in a node has a crew of its own, so the group is given as many."""
    group = equipment("group", features, seed=1).with_row("Г", count=3, needed=1, crews=3)
    unit, means = replace(group.row("Г"), count=1, needed=1), group.rows[1:]
    units = replace(group, rows=(*(replace(unit, label=label) for label in "АБВ"), *means))
    ways = {
        "a node": replace(units, nodes={"Н": (1, "АБВ")}),
        "nested": replace(units, nodes={"Пара": (1, "АБ"), "Н": (1, ("Пара", "В"))}),
        "copies": replace(group, rows=(unit, *means), nodes={"Н": Node(1, "Г", copies=3, spare_copies=2)}),
    }
    expected = same_as(figures(group), 0.05 if features in ("continuous", "hidden periodic") else 1e-3)
    assert [name for name, product in ways.items() if figures(product) != expected] == []


@pytest.mark.parametrize("features", ["", "periodic", "means", "hidden"])
def test_units_in_series_may_be_one_row_or_several(features):
    product = equipment("chain", features, seed=2).with_row("А", count=2, needed=2)
    unit = replace(product.row("А"), count=1, needed=1)
    split = replace(product, rows=(replace(unit, label="А1"), replace(unit, label="А2"), *product.rows[1:]))
    assert figures(split) == same_as(figures(product))


@pytest.mark.parametrize("features", ["", "periodic", "level", "means", "hidden beta", "switching periodic"])
@pytest.mark.parametrize(("scheme", "node"), [("cabinets", "Шкаф"), ("channels", "Канал"), ("spare cabinet", "Шкаф")])
def test_copies_give_the_figures_of_the_workbook_written_out(scheme, node, features):
    product, subjects = equipment(scheme, features, seed=1), ["", f"1 × {node}"]
    within = 0.03 if "switching" in features else 1e-3  # With no repair, a node's second switch is known by a bound.
    assert figures(product, subjects) == same_as(figures(*written_out(product, subjects)), within)


@pytest.mark.parametrize("features", ["", "periodic"])
def test_copies_within_copies_give_the_figures_of_the_workbook_written_out(features):
    product = equipment("group and unit", features, seed=1)
    nodes = {
        "Каркас": Node(1, ("Г",), copies=2),
        "Стойка": Node(2, ("Каркас", "А"), copies=3, spare_copies=1),
        "Ф": Node(2, ("1 × Каркас", "А"), is_function=True),
    }
    product, subjects = replace(product, nodes=nodes), ["", "Каркас", "2 × Стойка", "Ф"]
    assert figures(product, subjects) == same_as(figures(*written_out(product, subjects)))


def test_hidden_failures_may_be_typed_as_a_share_or_as_two_rates():
    common = "# Комплекс\nУстройство | Количество | Тв, ч | Период проверки, ч | Доля отказов по общей причине, % | "
    share = "λ, 1/ч | Доля скрытых отказов, %\nДатчик | 2oo3 | 8 | 4380 | 5 | 2e-6 | 30"
    rates = (
        "Интенсивность скрытых отказов, 1/ч | Интенсивность обнаруживаемых отказов, 1/ч\n"
        "Датчик | 2oo3 | 8 | 4380 | 5 | 6e-7 | 1.4e-6"
    )
    assert figures_in(common + rates) == same_as(figures_in(common + share))


WORSENED = [
    ("chain", "periodic"),
    ("chain", "means"),
    ("group", ""),
    ("group", "periodic means"),
    ("unloaded group", "stocked-means"),
    ("group and unit", "hidden beta"),
    ("unlike branches", "switching means"),
    ("vote", "continuous"),
    ("ring", "means"),
    ("channels", "periodic"),
]


@pytest.mark.parametrize(("scheme", "features"), WORSENED)
def test_a_further_member_in_series_or_a_further_service_means_never_lessens_downtime(scheme, features):
    """One that fails often and is mended at once must not dilute a mean, and a rare one must not change the method."""
    product = equipment(scheme, features, seed=1)
    before = downtime(product)
    for rate, repair, is_service in [(1e-3, 0.001, False), (1e-12, 1, False), (1e-3, 0.001, True), (1e-12, 1, True)]:
        further = Row("Еще", "Еще", rate, repair, is_service=is_service)
        assert downtime(replace(product, rows=(*product.rows, further))) >= before * (1 - 1e-6), further


@pytest.mark.parametrize("scheme", ["chain", "group", "unlike branches"])
def test_two_service_means_on_one_row_count_as_two_rows(scheme):
    product, means = equipment(scheme, "", seed=1), Row("Стенд", "Стенд", 1e-4, 100, is_service=True)
    one, two_on_a_row, two_rows = (
        figures(replace(product, rows=(*product.rows, *rows)))
        for rows in ([means], [replace(means, count=2, needed=2)], [means, replace(means, label="Стенд 2")])
    )
    assert two_on_a_row == same_as(two_rows, 0.01)
    assert two_on_a_row[0, "Кп"] > 1.02 * one[0, "Кп"]
