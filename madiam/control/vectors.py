"""Vectors in a declaration. Each becomes named scalars at once, so the rest of the engine never sees one."""

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

import casadi as ca
import numpy as np

from madiam.errors import InputError

Method = TypeVar("Method", bound=Callable[..., Any])
MOST_ITEMS = 2000


def itemwise(leader: str, *followers: str) -> Callable[[Method], Method]:
    """If the argument `leader` is a vector, call the method once for each item, and stack what it returns.

    Each of `followers` is a vector as long, or one value for all. A name gets the item's key or position.
    """

    def decorate(method: Method) -> Method:
        signature = inspect.signature(method)
        place = list(signature.parameters).index(leader)

        @wraps(method)
        def for_each_item(*positional: Any, **named: Any) -> Any:
            items = _items(positional[place] if place < len(positional) else named.get(leader))
            others = {} if items is not None else {name: named[name] for name in followers if name in named}
            if items is None and not any(map(_items, [*positional[place + 1 :], *others.values()])):
                return method(*positional, **named)
            given = signature.bind(*positional, **named).arguments
            what = given.get("name", given[leader])
            if items is not None and not 0 < len(items) <= MOST_ITEMS:
                raise InputError(f"{what} has {len(items)} items; a vector has 1 to {MOST_ITEMS}.")
            vectors = {name: own for name in followers if (own := _items(given.get(name))) is not None}
            for name, own in vectors.items():
                if len(own) != len(items or [None]):
                    raise InputError(f"{what}: {leader} has {len(items or [None])} item(s), but {name} has {len(own)}.")
            if items is None:
                return method(**given | {name: next(iter(own.values())) for name, own in vectors.items()})
            results = []
            for i, (key, item) in enumerate(items.items()):
                call = (
                    given | {name: own.get(key, [*own.values()][i]) for name, own in vectors.items()} | {leader: item}
                )
                call |= {"name": f"{what}_{key}"} if "name" in given else {}
                call |= {"label": f"{given['label']}, {key}"} if given.get("label") else {}
                results.append(method(**call))
            if isinstance(results[0], tuple):
                return tuple(ca.vertcat(*part) for part in zip(*results, strict=True))
            return None if results[0] is None else ca.vertcat(*results)

        return cast(Method, for_each_item)

    return decorate


def _items(value: Any) -> dict[Any, Any] | None:
    """By key or position; None for a scalar."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, list) or (isinstance(value, np.ndarray) and value.ndim):
        return dict(enumerate(value))
    if isinstance(value, tuple) and not any(isinstance(item, str) for item in value):
        return dict(enumerate(value))
    if isinstance(value, ca.SX | ca.DM) and value.numel() > 1:
        return dict(enumerate(ca.vertsplit(ca.vec(value))))
    return None
