"""The lowest fold in the contact rate, below which no endemic state exists."""

from typing import NamedTuple

import numpy as np

from ..definition.declaration import Model
from ..support.arrays import Flags, Floats
from .census import find_states, free_states

_ROUNDS, _MAX_ROUNDS = 3, 6
_STRIDE, _MARGIN = 8, 1.015  # between the folds that a guess is made from, and around the guess


def lowest_fold(model: Model, cases: Floats, samples: int) -> Floats:
    """The value of the contact rate below which no endemic state exists, if that is a fold."""
    contact = model.parameter(model.contact)
    lowest = max(contact.limits[0], min(1e-6, contact.usual[1] / 1e6))
    low, high = np.full(len(cases), lowest), np.full(len(cases), contact.limits[1])
    folds, unsettled = np.full(len(cases), np.nan), np.arange(len(cases))
    for done in range(1, _MAX_ROUNDS + 1):
        found = _narrowed(model, cases[unsettled], low, high, samples)
        folds[unsettled] = found.fold
        again = found.single if done >= _ROUNDS else found.endemic
        if not again.any():
            break
        unsettled, low, high = unsettled[again], found.low[again], found.high[again]
    return folds


def folds_along(model: Model, cases: Floats) -> Floats:
    """The folds of a row of similar cases, to three digits. Most lie where their neighbours
    suggest, and one look confirms them.
    """
    places = np.arange(len(cases))
    knots = np.union1d(places[::_STRIDE], places[-1:])
    guess = np.exp(np.interp(places, knots, np.log(lowest_fold(model, cases[knots], 12))))
    folds, guessed = np.full(len(cases), np.nan), ~np.isnan(guess)
    if guessed.any():
        guess = guess[guessed]
        found = _narrowed(model, cases[guessed], guess / _MARGIN, guess * _MARGIN, 2)
        folds[guessed] = np.where(found.begins & ~found.single, found.fold, np.nan)
    elsewhere = np.isnan(folds)
    if elsewhere.any():
        folds[elsewhere] = lowest_fold(model, cases[elsewhere], 12)
    return folds


class _Bracket(NamedTuple):
    """Whether `endemic` states exist at `high`, and whether that `begins` after `low`. With a
    `single` one, a fold may yet hide very close to the threshold. Where none was seen, `fold`
    is NaN.
    """

    low: Floats
    high: Floats
    endemic: Flags
    begins: Flags
    single: Flags
    fold: Floats


def _narrowed(model: Model, cases: Floats, low: Floats, high: Floats, samples: int) -> _Bracket:
    steps = np.arange(samples + 2) / samples  # with one step to spare at the top
    values = low[:, None] * (high / low)[:, None] ** steps
    trials = np.repeat(cases, len(steps), axis=0)
    trials[:, model.parameter_index(model.contact)] = values.ravel()
    states = find_states(model, trials).states[:, len(free_states(model)) :]
    use = model.use(states).reshape(*values.shape, -1)
    lower = use[:, :, 0]
    upper = use[:, :, 1] if use.shape[2] > 1 else np.full(values.shape, np.nan)
    if use.shape[2] > 1:  # two states with different classes empty may appear together, by chance
        unlike = ((states[:, 0] == 0) != (states[:, 1] == 0)).any(axis=1)
        upper = np.where(unlike.reshape(values.shape), np.nan, upper)
    seen = (lower > 0).argmax(axis=1)
    rows, first = np.arange(len(cases)), seen.clip(1, samples)
    low, high = values[rows, first - 1], values[rows, first]
    # Just past a fold, the squared gap between its two states grows in proportion to the distance.
    gap = (upper - lower) ** 2
    near, far = gap[rows, first], gap[rows, first + 1]
    with np.errstate(all="ignore"):
        fold = high - near * (values[rows, first + 1] - high) / (far - near)
    fold = np.where(np.isnan(near), np.nan, np.where(np.isnan(fold), high, fold.clip(low, high)))
    fold[seen == 0] = np.nan  # use lasts at the lowest value too
    endemic = lower[rows, first] > 0
    single = endemic & np.isnan(far) & (use.shape[2] > 1)
    return _Bracket(low, high, endemic, seen == first, single, fold)
