"""Structures against a list of all their states."""

import itertools
import math
import random

import numpy as np
import pytest
from books import errors, results

from reportgen.model import Conditions, Member, Node, Performance, Structure, logic, solve, steady
from reportgen.model.cuts import leading_cuts
from reportgen.model.state import constant, worsened


def random_structure(seed, most=12):
    dice = random.Random(seed)
    members = [Member(f"m{at}", dice.uniform(0.01, 0.2), dice.uniform(0.5, 4)) for at in range(dice.randint(3, most))]
    names, nodes = [member.name for member in members], []
    for at in range(dice.randint(1, 7)):
        items = dice.sample(names, dice.randint(2, min(4, len(names))))
        nodes.append(Node(f"n{at}", tuple(items), dice.randint(1, len(items))))
        names.append(f"n{at}")
    listed = {item for node in nodes for item in node.items}
    return Structure(tuple(members), tuple(name for name in names if name not in listed), tuple(nodes), stopping=False)


def all_states(structure):
    """Whether each member, each node and the product is up, in each of the 2ⁿ states."""
    states = np.array(list(itertools.product([False, True], repeat=len(structure.members))))
    up = {member.name: states[:, at] for at, member in enumerate(structure.members)}
    for node in structure.nodes:
        up[node.name] = sum(up[item].astype(int) for item in node.items) >= node.needed
    return up | {"": np.all([up[name] for name in structure.series], axis=0)}


def chances_of(structure, up, chance_up):
    return math.prod(np.where(up[each.name], chance_up(each), 1 - chance_up(each)) for each in structure.members)


@pytest.fixture(params=["by factoring", "by states"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(steady, "logic_of", logic.Logic)  # so that no plan is taken over from another test
    if request.param == "by states":
        monkeypatch.setattr(logic, "_MOST_STEPS", 0)


@pytest.mark.parametrize("seed", range(40))
def test_every_node_is_as_its_states_say(seed, either_way):
    structure = random_structure(seed)
    up, solution = all_states(structure), solve(structure)
    long_run = chances_of(structure, up, lambda each: 1 / (1 + each.rate * each.repair))
    unrepaired = chances_of(structure, up, lambda each: math.exp(-3 * each.rate))
    numbers = np.arange(len(long_run))
    for name in ["", *(node.name for node in structure.nodes)]:
        outages = sum(
            member.rate * long_run @ (up[name] & ~up[name][numbers & ~(1 << bit)])
            for bit, member in enumerate(reversed(structure.members))
        )
        figures = solution.figures(name)
        assert figures.unavailability.value == pytest.approx(long_run @ ~up[name], rel=1e-9)
        assert figures.mtbf.value == pytest.approx(long_run @ up[name] / outages, rel=1e-9)
        assert solution.without_repair(name, np.array([3.0])).up[0] == pytest.approx(unrepaired @ up[name], rel=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_the_printed_cuts_are_the_least_sets_that_bring_a_node_down(seed):
    structure = random_structure(seed, most=7)
    node = structure.nodes[-1]
    cuts = {frozenset(cut) for cut in leading_cuts(structure, node)}
    elements = set().union(*cuts)

    def is_up(name, failed):
        item = structure.named[name]
        if name in elements or isinstance(item, Member):
            return name not in failed
        return sum(is_up(one, failed) for one in item.items) >= item.needed

    sets = [frozenset(one) for size in range(len(elements) + 1) for one in itertools.combinations(elements, size)]
    fatal = [one for one in sets if not is_up(node.name, one)]
    least = [one for one in fatal if not any(other < one for other in fatal)]
    assert cuts == {one for one in least if len(one) <= len(least[0]) + 1} != set()


@pytest.mark.parametrize(
    ("nodes", "cuts"),
    [
        ({"P": (2, "ad"), "Q": (2, "be"), "R": (3, "ace"), "S": (3, "bcd"), "N": (1, "PQRS")}, "ab de ace bcd"),
        ({"P": (2, "ab"), "Q": (2, "aR"), "R": (1, "cd"), "N": (1, "PQ")}, "a bR"),
        ({"N": (1, "abc")}, "abc"),
        ({"N": (2, "abc")}, "ab ac bc"),
    ],
    ids=["a bridge", "a node that shares nothing is one element", "parallel", "two of three"],
)
def test_cuts_found_by_eye(nodes, cuts):
    nodes = tuple(Node(name, tuple(items), needed) for name, (needed, items) in nodes.items())
    structure = Structure(tuple(Member(name, 0.1, 1) for name in "abcde"), ("N",), nodes)
    assert [set(cut) for cut in leading_cuts(structure, nodes[-1])] == [set(cut) for cut in cuts.split()]


def test_a_branch_that_never_fails_leaves_no_time_to_failure():
    solution = solve(Structure((Member("a", 0.1, 1), Member("b", 0, 1)), ("N",), (Node("N", ("a", "b"), 1),)))
    found = Performance(solution, "", Conditions(False, False, None, 0.9, None), is_rated=True)
    assert (found.mttf, found.gamma_time) == (None, None)


def test_a_further_cause_takes_its_share_of_the_time_up():
    found = worsened(constant(0.8, 0.2, 0.03), np.array([0.25, 7]), np.array([0.05]))
    assert np.array(found) == pytest.approx(np.array([[0.6, 0], [0.4, 1], [(0.03 + 0.8 * 0.05) * 0.75, 0]]))


def book_of(count, nodes):
    members = "\n".join(f"Л{at} | 0.001 | 2" for at in range(count))
    rows = "\n".join(f"{name} | {needed} | {'; '.join(items)}" for name, needed, items in nodes)
    return f"# Комплекс\nУстройство | λ, 1/ч | Тв, ч\n{members}\n# Структура\nУзел | Требуется | Состав\n{rows}"


def test_a_ring_of_thirty_segments_lives_until_its_second_break():
    arcs = [(f"П{cut}", 29, [f"Л{at}" for at in range(30) if at != cut]) for cut in range(30)]
    found = results(book_of(30, [*arcs, ("Кольцо", 1, [name for name, *_ in arcs])]))["system"]
    up = 1 / 1.002
    assert found["unavailability"] == pytest.approx(1 - up**30 - 30 * up**29 * (1 - up), rel=1e-9)
    assert found["mttf"] == pytest.approx(1000 / 30 + 1000 / 29, rel=1e-6)


def test_a_tangle_is_refused_at_its_sheet(monkeypatch):
    monkeypatch.setattr(logic, "_MOST_STEPS", 20_000)
    dice = random.Random(1)
    votes = [(f"У{at}", 3, [f"Л{one}" for one in dice.sample(range(60), 6)]) for at in range(60)]
    assert errors(book_of(60, votes)) == [("model-limit", "Структура", "C2")]


def test_a_function_is_computed_and_takes_nothing_out_of_the_product():
    book = book_of(3, []).replace("Состав", "Состав | Роль") + "Связь | 1 | Л0; Л1 | функция"
    found = results(book)
    assert found["nodes"]["Связь"]["unavailability"] == pytest.approx((0.002 / 1.002) ** 2)
    assert found["system"]["mtbf"] == pytest.approx(1000 / 3)
