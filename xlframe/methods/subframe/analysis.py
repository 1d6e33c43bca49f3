"""A sub-frame under a set of load patterns, and the envelope of the results."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from xlframe.codes.factors import FACTORS, Factors, own_factors
from xlframe.codes.patterns import EVERY_ARRANGEMENT, PATTERN_SETS, named_patterns
from xlframe.methods.distribution import converged, distribute
from xlframe.methods.subframe.schemes import Scheme, scheme
from xlframe.methods.subframe.spans import SpanActions, SpanForces, factored, support_reactions
from xlframe.model.arrays import Floats
from xlframe.model.errors import InputError, not_one_of
from xlframe.model.subframe import SubFrame

# For the worst of every arrangement: the sign of the moment that the loaded spans on the left
# cause at a span's start, the same for the right and its end, and whether it is loaded itself.
WORST_CHOICES = tuple(product((-1, 1), (-1, 1), (1, 0)))


class Envelope(NamedTuple):
    """For each span: the most hogging end moments, the most sagging moment, the greatest shears."""

    M_start: Floats
    M_span: Floats
    x_span: Floats
    M_end: Floats
    V_start: Floats
    V_end: Floats


def envelope_of(forces: SpanForces) -> Envelope:
    hogging, shears = forces.hogging().min(axis=0), np.abs(forces.shears).max(axis=0)
    return Envelope(hogging[:, 0], *forces.peaks(), hogging[:, 1], shears[:, 0], shears[:, 1])


@dataclass(frozen=True, eq=False)
class SubFrameAnalysis:
    """Arrays have a row for each case. Moments at member ends are clockwise-positive."""

    scheme: Scheme
    actions: SpanActions
    factors: Floats  # on G and on Q, in each case and span
    cycles: int | None = None  # of balancing; None is to convergence
    superposed: bool = False  # the cases are no span loaded, then each alone, to be combined

    @cached_property
    def fixed_end(self) -> Floats:
        """The fixed-end moment at every end of the scheme."""
        return self.scheme.at_ends(factored(self.actions.fixed_end, self.factors))

    @cached_property
    def final(self) -> Floats:
        """The distributed moment at every end of the scheme."""
        if self.cycles is None:
            return converged(self.scheme.joints, self.fixed_end)
        return distribute(self.scheme.joints, self.fixed_end, cycles=self.cycles).final

    @cached_property
    def end_moments(self) -> Floats:
        return self.scheme.beam_moments(self.final)

    @cached_property
    def spans(self) -> SpanForces:
        return SpanForces(self.actions, self.factors, self.end_moments)

    @property
    def reactions(self) -> Floats:
        """The load that the beam puts on each support."""
        return support_reactions(self.spans.end_forces, self.actions.subframe.free)

    @property
    def column_moments(self) -> Floats:
        """Upper and lower. Where two-point frames share a support, the greater of their values."""
        moments = self.scheme.column_moments(self.final)
        first, last = moments[:, 0], moments[:, -1]
        return np.where(np.abs(first) >= np.abs(last), first, last)

    def _range(self, values: Floats) -> tuple[Floats, Floats]:
        if not self.superposed:
            return values.min(axis=0), values.max(axis=0)
        changes = values[1:] - values[0]
        return values[0] + np.minimum(changes, 0).sum(0), values[0] + np.maximum(changes, 0).sum(0)

    def reaction_range(self) -> tuple[Floats, Floats]:
        """The least and the greatest at each support."""
        return self._range(self.reactions)

    def column_range(self) -> tuple[Floats, Floats]:
        """The least and the greatest, in each support's upper and lower column."""
        least, most = self._range(self.scheme.column_moments(self.final))
        return least.min(axis=0), most.max(axis=0)

    @cached_property
    def governing(self) -> SpanForces:
        """Cases that hold between them the worst moment and shear at every point of every span."""
        return self._worst_arrangements() if self.superposed else self.spans

    def _worst_arrangements(self) -> SpanForces:
        """Eight arrangements for each span, which are enough.

        Loads anywhere to its left give it diagrams of one shape, differing only in size and sign,
        so those of one sign are always wanted together. The same holds on the right.
        """
        moments = self.end_moments
        changes = moments[1:] - moments[0]
        count = len(changes)
        on_left = np.triu(np.ones((count, count), bool), 1)
        own = np.eye(count, dtype=bool)
        worst, factors = [], []
        for left, right, loaded in WORST_CHOICES:
            chosen = on_left & (left * changes[..., 0] > 0) | own & bool(loaded)
            chosen |= on_left.T & (right * changes[..., 1] > 0)
            worst.append(moments[0] + (changes * chosen[..., None]).sum(axis=0))
            factors.append(self.factors[:, 1:][:, own] if loaded else self.factors[:, 0])
        return SpanForces(self.actions, np.stack(factors, axis=1), np.array(worst))

    def envelope(self) -> Envelope:
        return envelope_of(self.governing)


def analyse_patterns(
    cut: Scheme,
    actions: SpanActions,
    patterns: str | Sequence[Sequence[bool]],
    factors: Factors,
    cycles: int | None = None,
) -> SubFrameAnalysis:
    count = len(cut.subframe.spans)
    superposed = isinstance(patterns, str) and patterns == EVERY_ARRANGEMENT
    if isinstance(patterns, str):
        if patterns not in PATTERN_SETS:
            raise InputError(f"patterns: {not_one_of(patterns, PATTERN_SETS)}")
        patterns = named_patterns(patterns, count)
    loaded = np.array(patterns)
    on_spans = np.array([[factors.G_min, factors.G_max], [0.0, factors.Q]])[:, loaded.astype(int)]
    return SubFrameAnalysis(cut, actions, on_spans, cycles, superposed)


def analyse_subframe(
    subframe: SubFrame,
    patterns: str | Sequence[Sequence[bool]] = "ec2",
    method: str = "one-level",
    factors: str | Factors = "ec2",
) -> SubFrameAnalysis:
    """Distribute to convergence. `patterns` is ec2, uk or all, or lists which spans are loaded."""
    if isinstance(factors, str):
        if factors not in FACTORS:
            raise InputError(f"factors: {not_one_of(factors, FACTORS)}")
        factors = FACTORS[factors]
    count = len(subframe.spans)
    if not isinstance(patterns, str) and not _are_patterns(patterns, count):
        raise InputError(f"patterns: give each as True or False for each of the {count} spans.")
    return analyse_patterns(
        scheme(subframe, method), SpanActions(subframe), patterns, own_factors(factors)
    )


def _are_patterns(patterns: Sequence[Sequence[bool]], count: int) -> bool:
    return {np.shape(each) for each in patterns} == {(count,)} and np.array(patterns).dtype == bool
