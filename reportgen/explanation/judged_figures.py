"""Finds the worked step behind each verdict, so that a figure has the same digits wherever it stands."""

import math
from dataclasses import dataclass

from ..calculation.calculation import Calculation
from ..calculation.requirements import Verdict
from ..formula import Amount, Step
from ..indicators import Indicator
from ..model import Side
from .answers import OF_THE_MODEL, question_of
from .worked_product import WorkedProduct


@dataclass(frozen=True)
class JudgedFigures:
    calculation: Calculation
    product: WorkedProduct | None

    def of(self, verdict: Verdict) -> Amount | None:
        """The verdict's value as the report has worked it, or the bare value if no step gives it."""
        found, value = self._worked_for(verdict), verdict.value
        return found if found is not None and math.isclose(found, value or 0, rel_tol=1e-11) else value

    def show_sides_of_limits(self) -> None:
        """Gives each judged step the digits that show on which side of its limit it lies.

        A bound is rounded outwards, so that its worked line and the conclusion give the same number.
        """
        for answers in self.product.subjects.values() if self.product else ():
            for answer in answers.asked:
                if isinstance(answer.amount, Step) and answer.side in (Side.LOWER, Side.UPPER):
                    answer.amount.round_outwards(answer.side is Side.LOWER)
        for verdict in self.calculation.verdicts:
            if isinstance(figure := self.of(verdict), Step):
                figure.compare_with(verdict.row.limit)

    def _worked_for(self, verdict: Verdict) -> Amount | None:
        indicator, name, product, calculation = verdict.row.indicator, verdict.subject, self.product, self.calculation
        model, kit, statistics = calculation.model, calculation.kit, calculation.statistics
        if indicator is Indicator.SUCCESS:
            return next(task.success for task in calculation.tasks if task.row.name == name)
        if indicator in (Indicator.DETECTION, Indicator.RESOLUTION):
            found = next(device.diagnosis for device in model.devices if device.name == name)
            return found.found_detection if indicator is Indicator.DETECTION else found.found_resolution
        if kit and indicator in (Indicator.KIT_AVAILABILITY, Indicator.KIT_DELAY):
            owner = next((item for item in kit.items if item.name == name), None) or kit
            return owner.wait if indicator is Indicator.KIT_DELAY else owner.availability
        if verdict.is_observed and statistics:
            return statistics.by_device.get(name, statistics).mean
        if product and indicator is Indicator.MTTR:
            return product.repairs[model.subject(name).name].mttr
        if product and indicator in OF_THE_MODEL and (answers := product.subjects.get(model.subject(name).name)):
            answer = answers.to(question_of(verdict.row, calculation.book))
            return answer.amount if answer else None
        return None
