"""The chain from devices and parts through the kit to the product's availability."""

from dataclasses import dataclass

from ..workbook.book import Book
from ..workbook.names import folded
from .device import DeviceResult, restore_device
from .downtime import Downtime, downtime_of
from .notes import Notes
from .part import PartResult, restore_part, with_wait
from .product import Element, Product, Unit, assemble, elements_of
from .spares.kit import Kit, evaluate_kit
from .spares.lines import lines_of
from .spares.sizing import Sized, size_kit


@dataclass(frozen=True)
class Model:
    book: Book
    devices: tuple[DeviceResult, ...]
    parts: tuple[PartResult, ...]
    elements: tuple[Element, ...]
    product: Product | None
    sized: Sized | None
    kit: Kit | None
    downtime: Downtime | None

    @property
    def groups(self) -> list[Element]:
        return [element for element in self.elements if element.group]

    def element(self, name: str) -> Element | None:
        return next((each for each in self.elements if folded(each.name) == folded(name)), None)

    def unit(self, name: str) -> Unit | None:
        units: tuple[Unit, ...] = (*self.devices, *self.parts)
        return next((unit for unit in units if folded(unit.name) == folded(name)), None)


def solve(book: Book, notes: Notes, earlier: Model | None = None) -> Model:
    """With `earlier`, the model of a book that differs in a few cells, its stocks stay as they were sized."""
    done = {device.name: device for device in earlier.devices} if earlier else {}
    devices = tuple(
        done[name] if name in done and done[name].data == data else restore_device(data, notes)
        for name, data in book.device_data.items()
    )
    parts = tuple(restore_part(data, notes) for data in book.part_data.values())
    every: tuple[Unit, ...] = (*devices, *parts)
    units = {folded(unit.name): unit for unit in every}
    elements = elements_of(book, units, notes)
    product = assemble(book, elements, notes)

    sized = kit = None
    if book.spares:
        lines = lines_of(book, units, elements, notes)
        if earlier and earlier.sized:
            stocks = zip(book.spares, earlier.sized.stocks, strict=True)
            sized = Sized([stock if row.stock is None else row.stock for row, stock in stocks])
        else:
            sized = size_kit(book, lines, product, notes)
        kit = evaluate_kit(lines, sized.stocks, notes)
    waits = {folded(item.name): item.delay for item in kit.items} if kit else {}
    parts = tuple(with_wait(part, waits.get(folded(part.name)), notes) for part in parts)
    downtime = downtime_of(product, kit, book.parameters, notes) if product else None
    notes.refuse_if_any()
    return Model(book, devices, parts, elements, product, sized, kit, downtime)
