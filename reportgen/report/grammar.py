"""Russian grammar for templates: agreement in number, quoted names, capitals, full stops and lists."""

import re
from collections.abc import Iterable, Mapping, Sized
from typing import Any

from markupsafe import Markup

from ..formula import numbers

_LIST_ITEM = re.compile("<li>(.*?)</li>", re.DOTALL)
_GENITIVES = dict(enumerate(["двух", "трех", "четырех", "пяти", "шести", "семи", "восьми", "девяти"], 2))
_SPACES = re.compile("[ \n]+")


def yes_no(answer: bool) -> str:
    return "да" if answer else "нет"


def plural(count: int, one: str, few: str, many: str) -> str:
    """A number with the form of the noun that agrees with it.

    >>> [plural(n, "блок", "блока", "блоков").split()[1] for n in (1, 2, 5, 11, 21, 112)]
    ['блок', 'блока', 'блоков', 'блоков', 'блок', 'блоков']
    """
    last, is_teen = count % 10, 11 <= count % 100 <= 14
    word = many if is_teen or not 1 <= last <= 4 else one if last == 1 else few
    return f"{numbers.russian(str(count))[0]}{numbers.NO_BREAK_SPACE}{word}"


def counted(count: int, one: str, many: str) -> str:
    """A count above one with its noun, both in the genitive. Up to nine it is spelt out, as ГОСТ 2.105 asks.

    >>> counted(4, "узла", "узлов"), counted(21, "узла", "узлов").split()
    ('четырех узлов', ['21', 'узла'])
    """
    return f"{_GENITIVES[count]} {many}" if count in _GENITIVES else plural(count, one, many, many)


def one_or_many(things: Sized, one: str, many: str) -> str:
    """The singular or the plural wording, by how many things there are."""
    return many if len(things) > 1 else one


def worded_by(keys: Iterable[Any], wordings: Mapping[Any, str]) -> list[str]:
    return [wordings[key] for key in keys]


def named(name: str) -> str:
    """The engineer's name for something, in quotation marks, since it cannot be declined inside a sentence."""
    if name.startswith("«") and name.endswith("»") and name.count("«") == 1:
        return name
    return "«" + name.replace("«", "„").replace("»", "“") + "»"


def all_named(names: Iterable[str]) -> Markup:
    return enumeration([named(name) for name in names])


def sentence(text: str) -> str:
    """The text with a capital first letter, and the rest untouched."""
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:]


def with_stop(text: str) -> str:
    """The text with a full stop, unless it has a closing mark already, as an abbreviation does."""
    bare = text.striptags() if isinstance(text, Markup) else text
    return text if bare.endswith((".", "!", "?", "…", ":")) else text + "."


def enumeration(items: list[str]) -> Markup:
    """
    >>> str(enumeration(["а", "б", "в"]))
    'а, б и в'
    """
    return Markup(" и ").join(filter(None, [Markup(", ").join(items[:-1]), *items[-1:]]))


def list_items(html: Markup) -> list[Markup]:
    """The contents of the <li> elements that a template wrote, so that an entry may take several of its lines.

    >>> list_items(Markup("<li>один\\n  пункт</li> <li> </li>"))
    [Markup('один пункт'), Markup('')]
    """
    return [Markup(_SPACES.sub(" ", item).strip(" ")) for item in _LIST_ITEM.findall(str(html))]
