"""Tools for stepping into WeasyPrint's layout. They rest on its internals, so its version is pinned."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from types import ModuleType
from typing import Any

from weasyprint.formatting_structure import boxes

ResumePoint = dict[int, Any] | None
"""A place in the tree of boxes: the index of a child, and the place within it."""


@contextmanager
def replaced(owner: object, name: str, value: object) -> Iterator[None]:
    """Gives an attribute of a module or a class another value while the block runs."""
    original = getattr(owner, name)
    setattr(owner, name, value)
    try:
        yield
    finally:
        setattr(owner, name, original)


def wrapped(module: ModuleType, name: str, wrapper: Callable[..., Any]) -> AbstractContextManager[None]:
    """`wrapper` is called in place of the module's function, with that function as its first argument."""
    return replaced(module, name, partial(wrapper, getattr(module, name)))


def path_to(root: Any, resume: ResumePoint) -> list[tuple[Any, int]]:
    """The boxes that contain a resume point, outermost first, each with the index of the child that leads to it."""
    steps, box = [], root
    while resume and isinstance(box, boxes.ParentBox):
        index, resume = next(iter(resume.items()))
        steps.append((box, index))
        box = box.children[index] if index < len(box.children) else None
    return steps


def resume_point(indices: Sequence[int]) -> ResumePoint:
    return {indices[0]: resume_point(indices[1:])} if indices else None
