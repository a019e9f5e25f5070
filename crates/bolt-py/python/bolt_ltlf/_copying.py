"""A deep copy of a list, in which an item is copied only when it is reached."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, SupportsIndex


class CopyingList(list[Any]):
    """It starts with the shared items, and is never empty in their place: native code reads a list directly.

    Every method but `[i]` and `len` first copies all of them.
    """

    def __init__(self, shared: Any = (), copy: Callable[[Any], Any] | None = None) -> None:  # noqa: ANN401
        """Without `copy` it is a plain list, for code that calls `type(traces)(items)`."""
        super().__init__(shared)
        self._shared: list[Any] = shared if copy else []
        self._copy: Callable[[Any], Any] = copy or list

    def _own(self, place: int) -> None:
        if super().__getitem__(place) is self._shared[place]:
            super().__setitem__(place, self._copy(self._shared[place]))

    def _own_all(self) -> None:
        for place in range(len(self._shared)):
            self._own(place)
        self._shared = []

    def __getitem__(self, index: SupportsIndex | slice) -> Any:  # noqa: ANN401
        items = super().__getitem__(index)
        if not self._shared:
            return items
        places = range(len(self))
        for place in places[index] if isinstance(index, slice) else [places[index]]:
            self._own(place)
        return super().__getitem__(index)

    def __radd__(self, other: object) -> Any:  # noqa: ANN401
        self._own_all()
        return NotImplemented

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type[list[Any]], tuple[list[Any]]]:
        return list, (list(self),)


def _owning(name: str) -> Callable[..., Any]:
    def method(*arguments: object, **keywords: object) -> Any:  # noqa: ANN401
        for argument in arguments:
            if isinstance(argument, CopyingList):
                argument._own_all()
        return getattr(list, name)(*arguments, **keywords)

    return method


_KEPT = {"__new__", "__getattribute__", "__class_getitem__", "__len__", *vars(CopyingList)}
for _name, _member in vars(list).items():
    if callable(_member) and _name not in _KEPT:
        setattr(CopyingList, _name, _owning(_name))
