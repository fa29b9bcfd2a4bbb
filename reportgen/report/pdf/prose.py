"""Writes runs of text as HTML, inside the elements that the template gave them."""

from markupsafe import Markup, escape

from ..document import Picture, Tag, Text

_VOID = ("col", "hr", "img", "link", "wbr")


def html_of(text: Text) -> Markup:
    pieces: list[str] = []
    opened: list[Tag] = []
    for run in text:
        while tuple(opened) != run.tags[: len(opened)]:
            pieces.append(_closing(opened.pop()))
        pieces += map(_opening, run.tags[len(opened) :])
        opened = list(run.tags)
        pieces.append(picture_html(run.picture) if run.picture else str(escape(run.text)).replace("\n", "<br>"))
    return Markup("".join([*pieces, *map(_closing, reversed(opened))]))


def picture_html(picture: Picture) -> str:
    return picture.content.decode() if picture.tag.name == "svg" else _opening(picture.tag)


def element(tag: Tag | None, html: str) -> str:
    return f"{_opening(tag)}{html}{_closing(tag)}" if tag else str(html)


def _opening(tag: Tag) -> str:
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in tag.attributes)
    return f"<{tag.name}{attributes}>"


def _closing(tag: Tag) -> str:
    return "" if tag.name in _VOID else f"</{tag.name}>"
