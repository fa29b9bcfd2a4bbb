"""What earlier releases calculated wrongly, as a table. misreadings.py has what they read wrongly."""

from ...calculation.requirements import Reason
from ...indicators import Indicator
from ...workbook import schema
from ...workbook.book import Book
from ...workbook.names import folded
from ...workbook.schema import Checking, Restoration, Role, Sizing, Standby
from .correction import Correction, judged


def _of_any_subject(*keys: str) -> tuple[str, ...]:
    return tuple(f"{section}.{key}" for section in ("system", "groups", "nodes") for key in keys)


_OFTEN_SHORT = 0.905
"""The availability of a kit whose demands wait a tenth of the time."""
_SOMETIMES_SHORT = 0.981
"""The same for a fiftieth of the time."""
_OF_OUTAGE = (Indicator.AVAILABILITY, Indicator.DOWNTIME)
_OUTAGE = (
    "system.mttr", "system.availability", "system.spares_delay", "spares.supply_factor",
    *judged("AVAILABILITY", "DOWNTIME"),
)  # fmt: skip
_FAILURES = ("system.failure_rate", "system.mtbf", "groups.failure_rate", "groups.availability", *judged("MTBF"))
_WAITING_PARTS = ("parts.replacement_time", "parts.mttr", *judged("MTTR"))
_KIT = ("spares.*", *judged("KIT_AVAILABILITY", "KIT_DELAY"))
WITH_THE_KIT = (*_KIT, *_OUTAGE, *_FAILURES, *_WAITING_PARTS)
_VERDICTS = ("requirements.*.met",)
_REPAIR_TIME = ("system.mttr_*", *judged("MTTR"))
_OVER_A_TIME = _of_any_subject("reliability", "operational_availability", "gamma_time")
_MISSION = (*_OVER_A_TIME, *judged("RELIABILITY", "OPERATIONAL_AVAILABILITY", "GAMMA_TIME"))
WITH_REPAIR = (
    *_of_any_subject("failure_rate", "mtbf", "mttr*", "mean_outage", "*availability", "yearly_downtime", "utilisation"),
    *_OVER_A_TIME, "system.spares_delay", "spares.supply_factor", *judged("*"),
)  # fmt: skip
"""Every figure that depends on how the product is repaired."""


def _groups(book: Book) -> list[schema.MemberRow]:
    return [member for member in book.members if member.is_redundant]


def _votes(book: Book) -> list[schema.MemberRow]:
    return [member for member in book.members if member.is_meant_whole and not member.is_redundant]


def _is_a_subject(book: Book, members: list[schema.MemberRow]) -> bool:
    """Whether a requirement names one of these rows."""
    return any(row.subject in (member.label, member.name) for row in book.requirements for member in members)


def _is_series(node: schema.NodeRow) -> bool:
    return node.needed in (None, len(node.items))


def _has_reserve(book: Book) -> bool:
    return bool(_groups(book)) or not all(map(_is_series, book.nodes))


def _has_checked_part_in_a_group(book: Book) -> bool:
    checked = {row.owner for row in book.controls if row.checking is Checking.PERIODIC}
    return any(member.name in checked for member in _groups(book))


def _service_means(book: Book) -> list[str]:
    return [member.name for member in book.members if member.role is Role.SERVICE]


def _has_spares_for(book: Book, names: list[str]) -> bool:
    """Whether «ЗИП» has a row for one of these devices or for one of their blocks."""
    own = set(map(folded, names))
    own |= {folded(block.name) for block in book.blocks if folded(block.owner) in own}
    return any(folded(row.name) in own for row in book.spares)


def _is_sized_on_the_model(book: Book) -> bool:
    return book.parameters.sizing is not Sizing.PROBABILITY and any(row.stock is None for row in book.spares)


def _is_independent(book: Book) -> bool:
    return (book.parameters.restoration or (book.parts and Restoration.INDEPENDENT)) is Restoration.INDEPENDENT


CORRECTIONS = (
    Correction(
        "1.1.0",
        "Резерв и ЗИП рассчитывались порознь: не учитывалось, что группа остается без резерва, пока ждет запасную "
        "часть.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _groups(book) and book.spares,
    ),
    Correction(
        "1.1.0",
        "Административная задержка, уже учтенная в резервированной группе, прибавлялась к простою изделия целиком.",
        _OUTAGE,
        lambda book, _: _groups(book) and book.parameters.administrative_delay,
    ),
    Correction(
        "1.1.0",
        "При независимом восстановлении задержки прибавлялись так, будто исправные части на это время "
        "останавливаются и не отказывают.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _is_independent(book) and (book.spares or book.parameters.administrative_delay),
    ),
    Correction(
        "1.1.0",
        "Не учитывалось, что ремонт резерва стоит, пока неисправно сервисное средство.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _groups(book) and _service_means(book),
    ),
    Correction(
        "1.1.0",
        "Простой из-за ЗИП вычислялся без очереди заявок, которая возникает при общем комплекте или частом дефиците.",
        _OUTAGE,
        lambda book, then: (
            book.spares and (book.parameters.products > 1 or then["spares"]["availability"] < _OFTEN_SHORT)
        ),
    ),
    Correction(
        "1.1.0",
        "За ожидание запасной части принималась условная задержка Δt, а не действительное среднее время.",
        ("spares.items.queue_delay", "parts.replacement_time", "parts.mttr", *judged("KIT_DELAY")),
        lambda book, _: book.spares,
    ),
    Correction(
        "1.1.0",
        "Время восстановления составных частей сравнивалось с требуемым без ожидания запасной части из комплекта.",
        judged("MTTR"),
        lambda book, _: _has_spares_for(book, [part.name for part in book.parts]),
    ),
    Correction(
        "1.1.0",
        "Для требования к отдельному устройству или части простой вычислялся не так, как для изделия.",
        judged("AVAILABILITY", "DOWNTIME"),
        lambda book, _: book.spares and any(row.subject and row.indicator in _OF_OUTAGE for row in book.requirements),
    ),
    Correction(
        "1.1.0",
        "В спрос на запасные части входили отказы программного обеспечения, которым они не нужны.",
        WITH_THE_KIT,
        lambda book, _: _has_spares_for(book, [device.name for device in book.devices if device.software_rate]),
    ),
    Correction(
        "1.1.0",
        "В спрос на запасные части входили устройства ненагруженного резерва, которые не отказывают.",
        WITH_THE_KIT,
        lambda book, _: _has_spares_for(book, [row.name for row in _groups(book) if row.standby is not Standby.LOADED]),
    ),
    Correction(
        "1.1.0",
        "Ожидание запасной части для сервисного средства считалось простоем самого изделия.",
        (*_OUTAGE, *_FAILURES),
        lambda book, _: _has_spares_for(book, _service_means(book)),
    ),
    Correction(
        "1.1.0",
        "Запасы подбирались по прежним, неверным показателям изделия.",
        WITH_THE_KIT,
        lambda book, _: _is_sized_on_the_model(book),
    ),
    Correction(
        "1.1.0",
        "Заданное ожидание запасной части оставалось в показателях, вычисленных для неограниченного ЗИП.",
        ("system.spares_delay", "spares.supply_factor"),
        lambda book, _: any(part.spares_delay for part in book.parts),
    ),
    Correction(
        "1.1.0",
        "Вывод о времени восстановления не учитывал доверительных границ по записям листа «Статистика».",
        ("requirements.MTTR.met", "requirements.DOWNTIME.met"),
        lambda book, _: book.outages,
    ),
    Correction(
        "1.2.0",
        "Среднее время восстановления усреднялось по узлам и группам так, будто у них нет общих элементов и "
        "отказы одних не влияют на другие.",
        _REPAIR_TIME,
        lambda book, _: _groups(book) or book.nodes,
    ),
    Correction(
        "1.2.0",
        "Ожидание нескольких сервисных средств усреднялось, а не складывалось.",
        WITH_REPAIR,
        lambda book, _: sum(member.quantity for member in book.members if member.role is Role.SERVICE) > 1,
    ),
    Correction(
        "1.2.0",
        "Не полностью учитывалось, что ремонт стоит, пока неисправно сервисное средство.",
        WITH_REPAIR,
        lambda book, _: _service_means(book),
    ),
    Correction(
        "1.2.0",
        "В варианте, который оставляет группу без резерва, требование к ней проверялось для одного устройства.",
        ("variants.requirements.*.value", "variants.requirements.*.met"),
        lambda book, _: _is_a_subject(book, _groups(book)),
    ),
    Correction(
        "1.2.0",
        "Требование к строке с количеством вида «2 из 2» или «2+0» проверялось для одного ее устройства.",
        judged("*"),
        lambda book, _: _is_a_subject(book, _votes(book)),
    ),
    Correction(
        "1.2.0",
        "«Количество» на листе «Структура» не учитывалось: узел входил в изделие один раз.",
        (*WITH_REPAIR, *WITH_THE_KIT, *_of_any_subject("*")),
        lambda book, _: any(node.is_copied for node in book.nodes),
    ),
    Correction(
        "1.2.0",
        "В коэффициенте оперативной готовности без ремонта резерва не учитывались устройства, отказавшие до начала "
        "работы.",
        ("*.operational_availability", *judged("OPERATIONAL_AVAILABILITY")),
        lambda book, _: _has_reserve(book) and not book.parameters.repairs_reserve,
    ),
    Correction(
        "1.2.0",
        "Вероятность безотказной работы вычислялась приближенно, а выдавалась за точную.",
        _MISSION,
        lambda book, _: (_has_reserve(book) and book.parameters.repairs_reserve) or book.spares,
    ),
    Correction(
        "1.2.0",
        "Дефицит запасных частей в резервированных группах и в ветвях с общим ЗИП оценивался грубо, обычно не в "
        "пользу изделия.",
        WITH_REPAIR,
        lambda book, _: (book.nodes or _groups(book)) and book.spares,
    ),
    Correction(
        "1.2.0",
        "Ожидание запасной части занижалось для позиции, которая часто бывает в дефиците.",
        (*WITH_REPAIR, "spares*.queue_delay"),
        lambda book, then: book.spares and then["spares"]["availability"] < _SOMETIMES_SHORT,
    ),
    Correction(
        "1.2.0",
        "Не учитывалось, что на время ремонта с остановкой останавливаются и части последовательного узла.",
        WITH_REPAIR,
        lambda book, _: any(map(_is_series, book.nodes)) and not _is_independent(book),
    ),
    Correction(
        "1.2.0",
        "Верхняя граница среднего времени до восстановления могла оказаться меньше его действительного значения.",
        judged("DOWNTIME"),
        lambda book, _: book.spares or _service_means(book),
    ),
    Correction(
        "1.2.0",
        "Вывод о требовании делался по оценке, которая является лишь границей показателя.",
        _VERDICTS,
        reason=Reason.BOUNDS,
    ),
    Correction(
        "1.2.0",
        "Запасы подбирались по прежним, неточным показателям изделия.",
        (*WITH_REPAIR, *WITH_THE_KIT),
        lambda book, _: _is_sized_on_the_model(book),
    ),
    Correction(
        "1.2.0",
        "Записи листа «Статистика» о разных устройствах учитывались порознь, а соотношение их отказов не проверялось.",
        _VERDICTS,
        reason=Reason.RECORDS,
    ),
    Correction(
        "1.2.0",
        "В расчет входил заданный коэффициент готовности сервисного средства, хотя вычисленный хуже.",
        WITH_REPAIR,
        lambda book, _: any(member.availability for member in book.members),
    ),
    Correction(
        "1.2.0",
        "Требование проверялось по заданному значению, хотя вычисленное по другим листам хуже.",
        _VERDICTS,
        reason=Reason.OVERRIDDEN,
    ),
    Correction(
        "1.2.0",
        "Не учитывалось, что резервные составные части проверяют одновременно и их отказы до проверки скрыты.",
        WITH_REPAIR,
        lambda book, _: _has_checked_part_in_a_group(book),
    ),
    Correction(
        "1.2.0",
        "Требование считалось выполненным, хотя в книге есть число, не учтенное в расчете.",
        _VERDICTS,
        reason=Reason.UNREAD,
    ),
)
