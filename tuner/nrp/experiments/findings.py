"""The paper's findings, each with its verdict on a table of cells."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd
from scipy import stats

from tuner.nrp.experiments.cells import at_ratio
from tuner.nrp.experiments.pair_tests import PAPER_PAIRS, PairTest, pair_tests
from tuner.nrp.paper import PAPER_METHODS
from tuner.nrp.ties import TIE
from tuner.statistics import ALPHA, pairs_needed, relative_gains
from tuner.wording import p_value, percent

# Where the paper finds that its three methods tie.
_TIED_RATIO = 0.7
_TIED_GROUPS = ("c", "d")

_MIN_CELLS_FOR_TREND = 6
_PERMUTATION_SEED = 1


class Conclusion(StrEnum):
    HOLDS = "holds"
    DOES_NOT_HOLD = "does not hold"
    REVERSED = "reversed"
    NOT_SHOWN = "not shown"
    NO_DIFFERENCE = "no difference found"
    TOO_FEW = "too few cells"


@dataclass(frozen=True)
class Verdict:
    finding: str
    conclusion: Conclusion
    evidence: str


def verdicts(cells: pd.DataFrame, ratio: float) -> list[Verdict]:
    """The findings for one ratio, judged on the cells that have all three of the paper's means."""
    cells = at_ratio(cells, ratio).dropna(subset=list(PAPER_METHODS))
    r_against_exact, s_against_exact, s_against_r = pair_tests(cells, PAPER_PAIRS)

    found = [
        _first_beats_second(s_against_exact),
        _first_beats_second(s_against_r),
        _methods_do_not_differ(r_against_exact),
    ]
    if ratio == _TIED_RATIO:
        found.append(_all_three_tie(cells))

    found.append(_lead_grows_with_size(cells))
    return found


def _first_beats_second(test: PairTest) -> Verdict:
    finding = f"{test.first} beats {test.second}"
    conclusion = _one_way_conclusion(test.p_adjusted, test.effect)
    return _pair_verdict(finding, conclusion, test)


def _methods_do_not_differ(test: PairTest) -> Verdict:
    finding = f"{test.first} and {test.second} do not differ"
    if test.p_adjusted < ALPHA:
        return _pair_verdict(finding, Conclusion.DOES_NOT_HOLD, test)

    return _pair_verdict(finding, Conclusion.NO_DIFFERENCE, test)


def _all_three_tie(cells: pd.DataFrame) -> Verdict:
    means = cells.loc[cells.group.isin(_TIED_GROUPS), list(PAPER_METHODS)]
    spreads = relative_gains(means.max(axis=1), means.min(axis=1))
    ties = int((spreads <= TIE).sum())

    if means.empty:
        conclusion = Conclusion.TOO_FEW
    elif ties == len(means):
        conclusion = Conclusion.HOLDS
    else:
        conclusion = Conclusion.DOES_NOT_HOLD

    evidence = f"within {percent(TIE)} in {ties} of {len(means)}"
    return Verdict("all three tie on groups c and d", conclusion, evidence)


def _lead_grows_with_size(cells: pd.DataFrame) -> Verdict:
    finding = "the lead of cmsa_s over exact grows with n"

    sizes = cells.n.nunique()
    if len(cells) < _MIN_CELLS_FOR_TREND or sizes < 2:
        return Verdict(finding, Conclusion.TOO_FEW, f"{len(cells)} cells of {sizes} sizes")

    leads = relative_gains(cells.cmsa_s, cells.exact)
    if len(set(leads)) < 2:
        evidence = f"the lead is {percent(leads[0])} in all {len(cells)}"
        return Verdict(finding, Conclusion.NOT_SHOWN, evidence)

    # Spearman's rho is Pearson's correlation of the ranks. Its p-value is by permutation, because
    # there are few cells and their sizes tie.
    permutations = stats.PermutationMethod(rng=np.random.default_rng(_PERMUTATION_SEED))
    rho, p = stats.pearsonr(stats.rankdata(cells.n), stats.rankdata(leads), method=permutations)

    evidence = f"Spearman's rho = {rho:.2f} over {len(cells)}, p = {p_value(p)}"
    return Verdict(finding, _one_way_conclusion(p, rho), evidence)


def _one_way_conclusion(p: float, effect: float) -> Conclusion:
    """For a finding which says that the effect is positive."""
    if p >= ALPHA:
        return Conclusion.NOT_SHOWN

    return Conclusion.HOLDS if effect > 0 else Conclusion.REVERSED


def _pair_verdict(finding: str, conclusion: Conclusion, test: PairTest) -> Verdict:
    """A test that could never have been significant supports no conclusion."""
    is_testable = test.p_adjusted < ALPHA or test.cells >= pairs_needed(len(PAPER_PAIRS))
    if not is_testable:
        conclusion = Conclusion.TOO_FEW

    evidence = (
        f"{test.first} wins {test.wins}, loses {test.losses} of {test.cells}; "
        f"adjusted p = {p_value(test.p_adjusted)}"
    )
    return Verdict(finding, conclusion, evidence)
