"""Types, units and errors that the whole package shares."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Random = np.random.Generator

RATE = 16_000
"""Samples a second of everything that the models hear."""

LOWEST_PITCH, HIGHEST_PITCH = 21, 108
PITCHES = HIGHEST_PITCH - LOWEST_PITCH + 1

_T = TypeVar("_T")
_F = TypeVar("_F", bound=Callable[..., Any])


class BadInputError(Exception):
    """Something that the user can mend. The message names the file or option and the cause."""


def require_version(found: object, newest: int, source: object) -> None:
    """Refuses a stored format that this release cannot read."""
    if not isinstance(found, int):
        raise BadInputError(f"{source}: no format version")
    if found > newest:
        raise BadInputError(f"{source}: format {found} is newer than this release reads ({newest})")


def compiled(function: _F) -> _F:
    """numba.njit, keeping the function's type for mypy."""
    return cast(_F, numba.njit(cache=True, fastmath=True)(function))


def hertz(pitch: Any) -> Any:
    return 440.0 * 2.0 ** ((pitch - 69.0) / 12.0)


def gain(decibels: Any) -> Any:
    return 10.0 ** (decibels / 20.0)


def rms(audio: Array) -> float:
    return float(np.sqrt(np.mean(np.square(audio, dtype=np.float64)))) + 1e-12


def log_uniform(random: Random, low: float, high: float) -> float:
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def pick(random: Random, options: Sequence[_T], weights: Sequence[float] | None = None) -> _T:
    if weights is None:
        return options[int(random.integers(len(options)))]
    edges = np.cumsum(weights)
    return options[int(np.searchsorted(edges, random.random() * edges[-1], side="right"))]
