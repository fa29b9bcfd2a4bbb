"""The requirements that can be put to a product, each with its true answer from the exact chain."""

from exact.truth import Truth
from trial import Question

HOURS_IN_YEAR = 8766
LONGEST_LIFE = 1e15
"""Beyond so many hours a float no longer tells the dates of the calendar apart."""


def all_questions(product, seed):
    """Of every subject, for a time of work and a γ that the seed picks."""
    hours, gamma = (24, 720, 8760)[seed % 3], (0.9, 0.999)[seed % 2]
    return [question for subject in subjects_of(product) for question in questions(product, subject, hours, gamma)]


def subjects_of(product):
    """The product, its last node, its first group, its functions, and one copy of each copied node."""
    nodes = [name for name, node in product.nodes.items() if not node.is_function]
    groups = [row.label for row in product.rows if row.is_group and not row.is_service]
    functions = [name for name, node in product.nodes.items() if node.is_function]
    copies = [f"1 × {name}" for name in nodes if product.nodes[name].copies > 1]
    return ["", *(name for name in [*nodes[-1:], *groups[:1]] if (name,) != product.series), *functions, *copies]


def questions(product, subject="", hours=1000, gamma=0.99):
    """Every indicator that has a definition for this subject."""
    truth = Truth(product, subject)

    def question(indicator, risk, **more):
        return Question(indicator, subject, risk, risk, **more)

    asked = [
        question("Кг", truth.down),
        question("Кп", truth.down),
        question("Простой за год", HOURS_IN_YEAR * truth.down),
        question("Простой за квартал", HOURS_IN_YEAR / 4 * truth.down),
        question("Простой за месяц", HOURS_IN_YEAR / 12 * truth.down),
        question("То", 1 / truth.mtbf),
        question("Интенсивность отказов", 1 / truth.mtbf),
        question("MDT", truth.mean_outage),
        question("Тср", 1 / truth.mttf),
        question("Ког", truth.unready(hours), condition=f"за {hours} ч"),
        Question("ВБР", subject, *truth.outage_chances(hours), condition=f"за {hours} ч"),
    ]
    if truth.mtbf < LONGEST_LIFE:
        shortest, longest = truth.gamma_times(gamma)
        asked.append(Question("Тγ", subject, 1 / longest, 1 / shortest, condition=f"при γ = {100 * gamma:g} %"))
    if product.maintenance:
        period, duration = product.maintenance
        asked.append(question("Кти", 1 - (1 - truth.down) * (1 - duration / period)))
    if any(row.hidden for row in truth.product.rows):
        return [*asked, question("PFDavg", truth.down)]
    if product.shelves and not subject:
        # A kit's figures are for a steady flow of demands, while a real flow slackens when units are out.
        asked.append(question("Задержка ЗИП", truth.spare_wait, is_cautious=True))
    return [*asked, question("Тв", truth.repair_time)]
