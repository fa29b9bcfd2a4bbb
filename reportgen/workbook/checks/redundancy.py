"""Whether copies, common causes, switching and hidden failures are typed where they have a meaning."""

from ..book import Book
from ..problems import Code, Problems, quoted
from ..schema import MemberRow, NodeRole, NodeRow, Role, Standby
from ..schema.redundancy import CHECK_KEYS, RESERVE_KEYS
from ..selections import one_of
from .product import MOST_IN_GROUP

MOST_COPIES = 10**9


def check_redundancy(book: Book, problems: Problems) -> None:
    """The nodes must have no loops."""
    for member in book.members:
        _check_member(member, book, problems)
    names = {row.name for row in book.nodes} | {row.label for row in book.composition}
    for node in book.nodes:
        _check_node(node, problems)
        if node.is_copied and one_of(node.name) in names:
            message = (
                f"Название {quoted(one_of(node.name))} занято, а так обозначают один экземпляр узла. Измените его."
            )
            problems.error(Code.DUPLICATE_KEY, node.at("name"), message)
    _check_copied_contents(book, problems)
    is_switched = any(row.has_switching for rows in (book.members, book.nodes) for row in rows)
    if book.parameters.permitted_break and not is_switched:
        message = (
            "Значение «Допустимый перерыв» в расчете не используется: оно относится к перерывам на переключение, "
            "а переключение нигде не задано."
        )
        problems.warn(Code.UNUSED, book.parameters.at("permitted_break"), message)


def _check_member(member: MemberRow, book: Book, problems: Problems) -> None:
    if member.role is Role.SERVICE:
        _refuse(member, (*RESERVE_KEYS, *CHECK_KEYS), "для сервисных средств не учитывается", "", problems)
        return
    if member.quantity and not member.is_redundant and not (member.has("needed") and member.needed is None):
        advice = "Задайте резерв, например «1+1» в графе «Количество», или перенесите значение в узел с резервом; либо"
        _refuse(member, RESERVE_KEYS, "относится к резерву, а в этой строке его нет", advice, problems)
    share, period = (book.nesting.source_of(member, key) for key in CHECK_KEYS)
    is_hidden = bool(share.hidden_share) if share else member.check_period is not None
    if is_hidden and share and period is None and not member.has("check_period"):
        message = (
            f"У {quoted(member.label)} есть скрытые отказы, но не задан «Период проверки». Задайте его; если проверок "
            "нет, укажите срок службы."
        )
        problems.error(Code.MISSING_VALUE, share.at("hidden_share"), message)
    elif is_hidden and member.standby is Standby.UNLOADED and member.quantity and member.is_redundant:
        message = (
            f"Резерв в строке {quoted(member.label)} ненагруженный, а скрытые отказы рассчитываются только для "
            "нагруженного. Укажите нагруженный резерв: это оценка с запасом."
        )
        problems.error(Code.CONFLICT, (share or member).at("hidden_share" if share else "check_period"), message)


def _check_node(node: NodeRow, problems: Problems) -> None:
    if node.role is NodeRole.FUNCTION:
        _refuse(node, CHECK_KEYS, "у функции не задают", "Перенесите значение к устройству или узлу; либо", problems)
        if node.is_copied:
            message = "У функции не бывает экземпляров. Укажите их число в составе, например «2 × Шкаф»."
            problems.error(Code.CONFLICT, node.at("quantity"), message)
    if not node.items or not node.quantity or (node.has("needed") and node.needed is None):
        return
    if (node.needed_copies or 0) > node.quantity:
        message = f"Требуется {node.needed_copies} экз., а установлено только {node.quantity}. Исправьте запись."
        problems.error(Code.CONFLICT, node.at("quantity"), message)
    elif node.has_spare_copies and node.quantity > MOST_IN_GROUP:
        message = "У узла с резервными экземплярами их может быть не более 10 000. Разделите его."
        problems.error(Code.OUT_OF_RANGE, node.at("quantity"), message)
    elif node.has_spare_copies and node.has_spare_items:
        why = "может относиться и к экземплярам узла, и к его составу, так как резерв есть в обоих"
        _refuse(node, RESERVE_KEYS, why, "Разделите узел на два, внутренний и внешний; либо", problems)
    elif not node.has_spare_copies and not node.has_spare_items:
        advice = "Задайте резерв в графе «Требуется» или «Количество»; либо"
        _refuse(node, RESERVE_KEYS, "относится к резерву, а в этом узле его нет", advice, problems)


def _check_copied_contents(book: Book, problems: Problems) -> None:
    nesting = book.nesting
    for name, holders in nesting.holders.items():
        copied = next(filter(None, map(nesting.copied_around, holders)), None)
        outsider = next((each for each in holders if nesting.copied_around(each) is not copied), None)
        if copied and outsider:
            message = (
                f"{quoted(name)} входит в каждый экземпляр узла {quoted(copied.name)} и потому не может стоять еще и "
                f"в узле {quoted(outsider.name)}. Если это общее оборудование, уберите его из {quoted(copied.name)}. "
                "Если оно у каждого свое, заведите для второго места строку с другим обозначением. Чтобы рассчитать "
                "часть изделия с одним экземпляром, укажите узлу роль «функция»."
            )
            problems.error(Code.CONFLICT, outsider.at("listing"), message)
    copies = (node for node in book.nodes if node.is_copied and node.quantity * nesting.copies(node.name) > MOST_COPIES)
    if node := next(copies, None):
        message = "С учетом вложенности у узла получается более миллиарда экземпляров. Проверьте количества."
        problems.error(Code.OUT_OF_RANGE, node.at("quantity"), message)


def _refuse(row: MemberRow | NodeRow, keys: tuple[str, ...], why: str, advice: str, problems: Problems) -> None:
    """A zero, or a switch that is certain, says that there is nothing to allow for, and may stand anywhere."""
    for key in keys:
        value = getattr(row, key)
        if value is None or value == (key == "switch_chance"):
            continue
        message = f"Значение «{row.columns()[key].name}» {why}. {f'{advice} о' if advice else 'О'}чистите ячейку."
        if row.origin.changed and key not in row.origin.changed:  # a variant has taken the reserve away
            continue
        problems.error(Code.CONFLICT, row.at(key), message)
