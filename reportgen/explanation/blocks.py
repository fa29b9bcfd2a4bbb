"""The elements and nodes of one solved structure, each worked once and only when it is asked for."""

from functools import cache

from ..calculation.model import Model
from ..formula import Working
from ..model import Member, Solution
from ..model.steady import SeriesPart
from .members import WorkedMember, worked_member
from .nodes import NodeWorker, WorkedNode
from .symbols import Lam, Q, T_vd
from .worked_blocks import BlockFigures, stated


class Blocks:
    def __init__(self, model: Model, solution: Solution) -> None:
        self._model, self._solution = model, solution
        self._nodes = NodeWorker(solution, lambda name: self.figures(name), self._work(""))
        self.figures, self.member, self.node = cache(self._figures), cache(self._member), cache(self._node)
        self.part = cache(self._part)

    def is_block(self, part: SeriesPart) -> bool:
        """Whether a part of the product is one whole block, with no shared member taken out of it."""
        return not part.names[1:] and self._solution.steady.logic.series(part.names) is part.gate

    def _figures(self, name: str) -> BlockFigures:
        """A node's are only quoted from the model, which is far quicker than working them."""
        if isinstance(self._solution.structure.named[name], Member):
            return self.member(name)
        point, work = self._solution.alone(name).worst, self._work(name)
        rate, outage = stated(work, Lam, point.rate), stated(work, T_vd, point.outage)
        return BlockFigures(name, rate, outage, stated(work, Q, point.down))

    def _member(self, name: str) -> WorkedMember:
        member = self._solution.structure.named[name]
        assert isinstance(member, Member)
        return worked_member(member, self._model.element_behind(name), self._solution, self._work(name))

    def _node(self, name: str) -> WorkedNode:
        return self._nodes.node(self._solution.structure.named[name])

    def _part(self, number: int) -> WorkedNode:
        return self._nodes.part(number, self._solution.parts()[number].label)

    def _work(self, name: str) -> Working:
        return Working(name, self._model.time_unit)
