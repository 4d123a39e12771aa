"""The papers' tests. Each names its unit and n or, if it cannot be made, says why."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import stats

from ...compute.statistics import permutation_test
from ...model.arrays import Floats

ALPHA = 0.05


@dataclass(frozen=True)
class Trial:
    """One statistical test and its result."""

    question: str
    comparison: str
    test: str
    unit: str
    """`patient` or `seizure`."""
    n: int
    """How many of that unit contribute."""
    groups: tuple[int, ...]
    """The number of values in each group."""
    statistic: float = math.nan
    df: tuple[int, ...] = ()
    p: float = math.nan
    p_corrected: float = math.nan
    correction: str = ""
    why_not: str = ""

    @property
    def significant(self) -> bool:
        return (self.p_corrected if self.correction else self.p) < ALPHA

    @property
    def result(self) -> str:
        """In words, for the end of a sentence."""
        if self.why_not:
            return f"not tested, as {self.why_not}"
        corrected = f", corrected {p_text(self.p_corrected)}" if self.correction else ""
        return f"{p_text(self.p)}{corrected} ({self.test}; n = {counted(self.n, self.unit)})"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)


def p_text(p: float) -> str:
    return "p < 0.0001" if p < 1e-4 else f"p = {p:.3g}"


def known(values: Iterable[float | None]) -> Floats:
    array = np.array(list(values), dtype=float)
    return array[~np.isnan(array)]


def bonferroni(trials: Sequence[Trial]) -> list[Trial]:
    """Over those of one family that could be made."""
    made = sum(not trial.why_not for trial in trials)
    return [
        trial
        if trial.why_not
        else replace(trial, p_corrected=min(trial.p * made, 1.0), correction=f"Bonferroni, {made}")
        for trial in trials
    ]


def can_pass(family: Sequence[Trial]) -> bool:
    """Whether one-sided rank tests of these sizes could be significant after Bonferroni."""
    made = [trial for trial in family if not trial.why_not]
    least = (len(made) / math.comb(sum(trial.groups), trial.groups[0]) for trial in made)
    return any(p < ALPHA for p in least) or any(trial.significant for trial in made)


def permutation(question: str, comparison: str, first: Floats, second: Floats) -> Trial:
    """Whether the first patients have the larger mean. The statistic is the difference."""
    sizes = len(first), len(second)
    trial = Trial(question, comparison, "one-sided permutation test", "patient", sum(sizes), sizes)
    if not min(sizes):
        return replace(trial, why_not="it needs a patient in each group")
    difference, p = permutation_test(first, second)
    return replace(trial, statistic=difference, p=p)


def rank_sum(
    question: str,
    comparison: str,
    unit: str,
    pairs: Sequence[tuple[float | None, float | None]],
    *,
    greater: bool = False,
) -> Trial:
    """Mann-Whitney's U of each unit's first value against the second, unpaired as in the papers."""
    first, second = (known(pair[side] for pair in pairs) for side in (0, 1))
    name = f"{'one' if greater else 'two'}-sided Mann-Whitney U test"
    n = sum(pair != (None, None) for pair in pairs)
    trial = Trial(question, comparison, name, unit, n, (len(first), len(second)))
    if min(trial.groups) < 2:
        return replace(trial, why_not=f"it needs two {unit}s in each group")
    if not np.ptp([*first, *second]):
        return replace(trial, statistic=len(first) * len(second) / 2, p=1.0)
    u, p = stats.mannwhitneyu(first, second, alternative="greater" if greater else "two-sided")
    return replace(trial, statistic=float(u), p=float(p))


def paired_t(question: str, comparison: str, first: Floats, second: Floats) -> Trial:
    n = len(first)
    trial = Trial(question, comparison, "two-sided paired t-test", "seizure", n, (n, n))
    if n < 2:
        return replace(trial, why_not="it needs two seizures with both values")
    if _is_constant(first - second):
        return replace(trial, why_not="the difference is the same in every seizure")
    t, p = stats.ttest_rel(first, second)
    return replace(trial, statistic=float(t), df=(n - 1,), p=float(p))


def one_way_anova(question: str, comparison: str, groups: Iterable[Floats], n: int) -> Trial:
    """Of values from `n` seizures. Empty groups are left out."""
    samples = [group for group in groups if len(group)]
    trial = Trial(question, comparison, "one-way ANOVA", "seizure", n, tuple(map(len, samples)))
    if why_not := _lacks_variance(samples):
        return replace(trial, why_not=why_not)
    f, p = stats.f_oneway(*samples)
    df = len(samples) - 1, sum(trial.groups) - len(samples)
    return replace(trial, statistic=float(f), df=df, p=float(p))


def two_way_anova(
    question: str, factors: tuple[str, str], cells: Mapping[tuple[str, str], Floats], n: int
) -> list[Trial]:
    """Main effects and the interaction, by type II sums of squares, as cells differ in size."""
    cells = {key: values for key, values in cells.items() if len(values)}
    sizes = tuple(map(len, cells.values()))
    trials = [
        Trial(question, effect, "two-way ANOVA, type II", "seizure", n, sizes)
        for effect in (*factors, " × ".join(factors))
    ]
    if why_not := _lacks_variance(list(cells.values())):
        return [replace(trial, why_not=why_not) for trial in trials]
    y = np.concatenate(list(cells.values()))
    cell = np.repeat(np.arange(len(cells)), sizes)
    first, second = (np.array(levels)[cell] for levels in zip(*cells, strict=True))

    def fit(*terms: np.ndarray) -> tuple[float, int]:
        design = np.hstack([term[:, None] == np.unique(term) for term in terms]).astype(float)
        weights, _, rank, _ = np.linalg.lstsq(design, y, rcond=1e-10)
        return float(np.sum((y - design @ weights) ** 2)), len(y) - int(rank)

    additive, full = fit(first, second), fit(cell)

    def tested(trial: Trial, without: tuple[float, int], including: tuple[float, int]) -> Trial:
        if not (df := without[1] - including[1]):
            return replace(trial, why_not="it needs values at two levels of each factor")
        f = max(without[0] - including[0], 0) / df / (full[0] / full[1])
        return replace(trial, statistic=f, df=(df, full[1]), p=float(stats.f.sf(f, df, full[1])))

    steps = (fit(second), additive), (fit(first), additive), (additive, full)
    return [tested(trial, *step) for trial, step in zip(trials, steps, strict=True)]


def tukey(
    question: str, groups: Mapping[str, Floats], pairs: Iterable[tuple[str, str]], n: int
) -> list[Trial]:
    """Tukey-Kramer over all groups, for some of their pairs. The statistic is the difference."""
    groups = {name: values for name, values in groups.items() if len(values)}
    if _lacks_variance(list(groups.values())):
        return []
    df = sum(map(len, groups.values())) - len(groups)
    variance = sum(len(values) * values.var() for values in groups.values()) / df
    trials = []
    for first, second in (pair for pair in pairs if groups.keys() >= set(pair)):
        a, b = groups[first], groups[second]
        difference = float(a.mean() - b.mean())
        q = abs(difference) / math.sqrt(variance / 2 * (1 / len(a) + 1 / len(b)))
        p = float(stats.studentized_range.sf(q, len(groups), df))
        sizes = len(a), len(b)
        trial = Trial(question, f"{first} − {second}", "Tukey's HSD", "seizure", n, sizes)
        correction = f"Tukey, {len(groups)} groups"
        trials.append(
            replace(trial, statistic=difference, df=(df,), p_corrected=p, correction=correction)
        )
    return trials


def _lacks_variance(samples: Sequence[Floats]) -> str:
    if len(samples) < 2 or max(map(len, samples)) < 2:
        return "it needs two groups, and two seizures in one of them"
    return "values do not vary within groups" if all(map(_is_constant, samples)) else ""


def _is_constant(values: Floats) -> bool:
    return bool(np.ptp(values) <= 1e-12)
