"""What earlier releases calculated wrongly, as a table. misreadings.py has what they read wrongly."""

from ...indicators import Indicator
from ...workbook import schema
from ...workbook.book import Book
from ...workbook.names import folded
from ...workbook.schema import Restoration, Role, Sizing, Standby
from .correction import Correction, judged

_OFTEN_SHORT = 0.905
"""The availability of a kit whose demands wait a tenth of the time."""
_OF_OUTAGE = (Indicator.AVAILABILITY, Indicator.DOWNTIME)
_OUTAGE = (
    "system.mttr", "system.availability", "system.spares_delay", "spares.supply_factor",
    *judged("AVAILABILITY", "DOWNTIME"),
)  # fmt: skip
_FAILURES = ("system.failure_rate", "system.mtbf", "groups.failure_rate", "groups.availability", *judged("MTBF"))
_WAITING_PARTS = ("parts.replacement_time", "parts.mttr", *judged("MTTR"))
_KIT = ("spares.*", *judged("KIT_AVAILABILITY", "KIT_DELAY"))
WITH_THE_KIT = (*_KIT, *_OUTAGE, *_FAILURES, *_WAITING_PARTS)


def _groups(book: Book) -> list[schema.Member]:
    return [member for member in book.members if member.is_redundant]


def _service_means(book: Book) -> list[str]:
    return [member.name for member in book.members if member.role is Role.SERVICE]


def _has_spares_for(book: Book, names: list[str]) -> bool:
    """A row of «ЗИП» named as one of these, or as one of their blocks."""
    own = set(map(folded, names))
    own |= {folded(block.name) for block in book.blocks if folded(block.owner) in own}
    return any(folded(row.name) in own for row in book.spares)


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
        lambda book, _: (
            book.parameters.sizing is not Sizing.PROBABILITY and any(row.stock is None for row in book.spares)
        ),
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
)
