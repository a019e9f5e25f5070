"""A list that is made only when more than single items of it are needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, SupportsIndex


class LazyList(list[Any]):
    """It is a `list`, because callers change, add and serialise it. Every method but `[i]` fills it first."""

    def __init__(self, length: int, make: Callable[[Sequence[int]], list[Any]]) -> None:
        self._places = range(length)
        self._make: Callable[[Sequence[int]], list[Any]] | None = make
        self._made: dict[int, Any] = {}

    def _fill(self) -> None:
        if self._make is not None:
            items = self._make(self._places)
            list.extend(self, (self._made.get(place, item) for place, item in enumerate(items)))
            self._make = None

    def __len__(self) -> int:
        return super().__len__() if self._make is None else len(self._places)

    def __getitem__(self, index: SupportsIndex | slice) -> Any:  # noqa: ANN401
        if self._make is None:
            return super().__getitem__(index)
        places = self._places[index] if isinstance(index, slice) else [self._places[index]]
        new = [place for place in places if place not in self._made]
        self._made.update(zip(new, self._make(new), strict=True))
        items = [self._made[place] for place in places]
        return items if isinstance(index, slice) else items[0]

    def __radd__(self, other: object) -> Any:  # noqa: ANN401
        self._fill()
        return NotImplemented

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[type[list[Any]], tuple[list[Any]]]:
        return list, (list(self),)


def _filling(name: str) -> Callable[..., Any]:
    def method(*arguments: object, **keywords: object) -> Any:  # noqa: ANN401
        for argument in arguments:
            if isinstance(argument, LazyList):
                argument._fill()
        return getattr(list, name)(*arguments, **keywords)

    return method


_OWN = {"__new__", "__getattribute__", "__class_getitem__", *vars(LazyList)}
for _name, _member in vars(list).items():
    if callable(_member) and _name not in _OWN:
        setattr(LazyList, _name, _filling(_name))
