"""Whether the members of the product are defined well enough to be put together."""

from ..book import Book
from ..names import folded, suggestion
from ..problems import Code, Problems, quoted
from ..schema import Device, Member, Part, Role
from . import devices, parts
from .rules import not_all_zero, require, unused

MOST_IN_GROUP = 10_000


def rated_units(book: Book) -> dict[str, bool]:
    """Every device and part by its folded name, and whether its failure rate can be found."""
    return {folded(name): devices.has_rate(data) for name, data in book.device_data.items() if name} | {
        folded(name): parts.has_rate(data) for name, data in book.part_data.items() if name
    }


def check_composition(book: Book, problems: Problems) -> None:
    every: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    units = [unit for unit in every if unit.name]
    device_names = {folded(device.name) for device in book.devices if device.name}
    for part in book.parts:
        if part.name and folded(part.name) in device_names:
            message = f"Название {quoted(part.name)} уже занято на листе «Устройства». Переименуйте одно из них."
            problems.error(Code.DUPLICATE_KEY, part.at("name"), message)
    if not book.members:
        return

    rated = rated_units(book)
    members = [member for member in book.members if member.name]
    for member in members:
        _check_redundancy(member, problems)
        has_rate = member.has("failure_rate") or rated.get(folded(member.name), False)
        if folded(member.name) not in rated and not member.has("mttr"):
            hint = suggestion(member.name, (unit.name for unit in units))
            message = (
                f"Названия {quoted(member.name)} нет на листах «Устройства» и «Составные части».{hint} "
                "Исправьте его или укажите в строке интенсивность отказов и среднее время восстановления."
            )
            problems.error(Code.UNKNOWN_NAME, member.at("mttr" if member.has("failure_rate") else "name"), message)
        elif not has_rate:
            _require_rate(member, len(book.main_members), problems)

    not_all_zero(book.main_members, problems)
    if not book.main_members:
        message = "В комплексе только сервисные средства. Добавьте хотя бы одно основное устройство."
        problems.error(Code.MISSING_VALUE, book.members[0].at("role"), message)
    listed = {folded(member.name) for member in members}
    for unit in units:
        if folded(unit.name) not in listed:
            message = f"На листе «Комплекс» нет строки {quoted(unit.name)}: в показатели изделия она не входит."
            problems.warn(Code.UNUSED, unit.at("name"), message)


def _require_rate(member: Member, main_members: int, problems: Problems) -> None:
    if member.needed and member.quantity and member.is_redundant:
        require(member, "failure_rate", "для расчета резервированной группы", problems)
    elif member.role is Role.SERVICE and not member.has("availability"):
        require(member, "failure_rate", "сервисному средству без коэффициента готовности", problems)
    elif member.role is Role.MAIN and main_members > 1:
        require(member, "failure_rate", "для расчета комплекса из нескольких устройств", problems)


def _check_redundancy(member: Member, problems: Problems) -> None:
    if member.has("availability") and member.role is Role.MAIN:
        message = (
            "Коэффициент готовности задают только сервисным средствам. Очистите ячейку или укажите роль «сервисное»."
        )
        problems.error(Code.CONFLICT, member.at("availability"), message)
    if member.has("standby"):
        require(member, "needed", "при заданном виде резерва", problems)
    if member.quantity is None or (member.has("needed") and member.needed is None):
        return
    if (member.needed or 0) > member.quantity:
        message = f"Требуется {member.needed}, а установлено только {member.quantity}. Исправьте одно из чисел."
        problems.error(Code.CONFLICT, member.at("needed"), message)
    elif not member.is_redundant:
        unused(member, "standby", "требуются все устройства, резерва нет", problems)
        if member.crews != 1:
            unused(member, "crews", "резерва нет", problems)
    elif member.quantity > MOST_IN_GROUP:
        message = "В резервированной группе может быть не более 10 000 устройств. Разделите ее."
        problems.error(Code.OUT_OF_RANGE, member.at("quantity"), message)
    elif member.has("availability"):
        message = "Готовность резервированной группы вычисляется. Очистите эту ячейку или графу «Требуется»."
        problems.error(Code.CONFLICT, member.at("availability"), message)
    else:
        for key in ("failure_rate", "mttr"):
            if getattr(member, key) == 0:
                message = "Для резервированной группы значение должно быть больше нуля. Исправьте его."
                problems.error(Code.OUT_OF_RANGE, member.at(key), message)
