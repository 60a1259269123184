"""Racing: rounds of candidates meet the incumbent on its own blocks, and finalists meet on identical runs.

Each step is a function of the stored state and the scores so far. So a study is the same whatever the number
of jobs, and however often it was resumed.
"""

import math
from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from tuner.search.proposals import first_proposals, later_proposals
from tuner.search.scores import ScoreTable
from tuner.search.surrogate import Surrogate
from tuner.space.space import Space
from tuner.space.values import Params
from tuner.statistics import relative_gains

DEFAULT = 0  # the default configuration is always the first candidate
_DROP_BELOW = -0.5  # standard errors behind the incumbent
_ONE_SURVIVES_IN = 6  # few, since the surrogate learns more from a new neighbour than from a repeat
_BOLDNESS = 2.5  # standard deviations of doubt that count as promise, at the start
_RELEARN_EVERY = (
    5  # rounds, once the surrogate is full: its settings are costly, and by then move little
)
_MAX_FINALISTS = 12


@dataclass
class RaceState:
    budget: int
    candidates: list[Params] = field(default_factory=list)
    runs: list[list[int]] = field(
        default_factory=list
    )  # every candidate and block asked for, in order
    blocks: int = 0
    round: int = 0
    alive: list[int] = field(default_factory=list)
    incumbent: int = DEFAULT
    incumbents: list[list[int]] = field(
        default_factory=list
    )  # runs spent, and who led from then on
    settings: list[float] = field(default_factory=list)  # the surrogate's
    finalists: list[int] = field(default_factory=list)
    winner: int | None = None

    def raise_budget(self, budget: int) -> None:
        if budget > self.budget:
            self.budget, self.finalists, self.winner = budget, [], None


class Race:
    def __init__(self, space: Space, instances: int, seed: int, state: RaceState) -> None:
        self._space, self._instances, self._seed, self.state = space, instances, seed, state
        self._round_size = min(max(round(math.sqrt(state.budget) / 2.5), 4), 30)
        self._first_runs = max(1, state.budget // 1000)  # that a new candidate gets

    def advance(self, scores: list[float | None]) -> None:
        """Given a score for each of `state.runs` (higher is better, None failed), add runs or name the winner."""
        state = self.state
        rng = np.random.default_rng([self._seed, len(state.runs)])
        if not state.finalists:
            state.blocks = max(
                state.blocks, self._instances * max(1, round(0.05 * state.budget / self._instances))
            )
        if not state.runs:
            self._open(rng)
            return
        table = ScoreTable(
            state.runs, scores, (len(state.candidates), state.blocks), self._instances
        )
        if not state.finalists:
            points = self._space.encode(state.candidates)
            model = Surrogate(
                points, table, state.settings, [DEFAULT, state.incumbent, *state.alive]
            )
            self._judge(table, model)
            if self._open_round(table, model, rng) or self._open_final(table, model):
                return
        self._lead(self._best_finalist(table))
        state.winner = state.incumbent

    def _open(self, rng: np.random.Generator) -> None:
        """The default on every block, and a first spread of candidates."""
        state = self.state
        spread = 4 * max(self._round_size, len(self._space.parameters))
        count = min(spread, (state.budget - 2 * state.blocks) // 2 + 1)
        state.candidates = [self._space.default, *first_proposals(self._space, count, rng)]
        state.alive = list(range(1, len(state.candidates)))
        each = min(self._first_runs, state.blocks)
        window = min(state.blocks, max(1, count // 3) * each)
        state.runs = [[DEFAULT, 0]]  # first, so that a working target shows as such at once
        state.runs += [[c, (c * each + i) % window] for c in state.alive for i in range(each)]
        state.runs += [[DEFAULT, block] for block in range(1, state.blocks)]
        state.incumbents = [[0, DEFAULT]]

    def _judge(self, table: ScoreTable, model: Surrogate) -> None:
        """Name the leader. Of those with equally many runs, only the best few race on."""
        state = self.state
        quality, covariance = model.standings()
        at = {candidate: index for index, candidate in enumerate(model.modelled)}
        counts, failures = (
            table.was_run.sum(axis=1),
            table.has_failed.mean(axis=1, where=table.was_run),
        )
        seasoned = [
            c
            for c in at
            if counts[c] >= min(3 * self._first_runs, state.blocks) or c == state.incumbent
        ]
        self._lead(max(seasoned, key=lambda c: (-failures[c], quality[at[c]])))
        best = at[state.incumbent]
        errors = np.sqrt(
            (np.diag(covariance) + covariance[best, best] - 2 * covariance[best]).clip(1e-12)
        )
        leads = (quality - quality[best]) / errors
        rivals = [
            c
            for c in state.alive
            if leads[at[c]] > _DROP_BELOW and failures[c] <= failures[state.incumbent]
        ]
        rivals = sorted((c for c in rivals if c not in seasoned), key=lambda c: -quality[at[c]])
        state.alive = [
            survivor
            for count, peers in Counter(counts[state.alive].tolist()).items()
            for survivor in [c for c in rivals if counts[c] == count][
                : math.ceil(peers / _ONE_SURVIVES_IN)
            ]
        ]

    def _open_round(self, table: ScoreTable, model: Surrogate, rng: np.random.Generator) -> bool:
        """The survivors double their runs beside the new candidates' first, so that workers have enough to do."""
        state, each = self.state, self._first_runs
        was_run = np.vstack(
            [table.was_run, np.zeros((self._round_size + 1, state.blocks), dtype=bool)]
        )
        wanted = {state.incumbent: each} | {c: int(was_run[c].sum()) for c in state.alive}
        runs = self._more_runs(was_run, wanted, rng)
        spare = self._spare(table) - len(runs)
        if spare < 0:
            return False
        # An even number of runs, or the second of two workers would idle.
        count = min(self._round_size + (len(runs) + self._round_size * each) % 2, spare // each)
        proposals = self._propose(model, count, rng) if count else []
        newcomers = range(len(state.candidates), len(state.candidates) + len(proposals))
        runs += self._more_runs(was_run, dict.fromkeys(newcomers, each), rng)
        state.round += bool(proposals)
        state.candidates += proposals
        state.alive += newcomers
        state.runs += runs if state.alive else []
        return bool(state.alive and runs)

    def _propose(self, model: Surrogate, count: int, rng: np.random.Generator) -> list[Params]:
        state = self.state
        if not model.is_full or state.round % _RELEARN_EVERY == 0:
            model.learn_settings()
        state.settings = model.settings.tolist()
        boldness = _BOLDNESS * (1 - len(state.runs) / state.budget)
        return later_proposals(self._space, state.candidates, model, count, boldness, rng)

    def _more_runs(
        self, was_run: np.ndarray, wanted: dict[int, int], rng: np.random.Generator
    ) -> list[list[int]]:
        """Runs on the incumbent's blocks, new instances first, then the least used. They are marked in `was_run`."""
        state = self.state
        instance, use = np.arange(state.blocks) % self._instances, was_run.sum(axis=0)
        runs = []
        for candidate, count in wanted.items():
            for _ in range(count):
                is_open = ~was_run[candidate] & (
                    was_run[state.incumbent] | (candidate == state.incumbent)
                )
                if not is_open.any():
                    break
                visits = np.bincount(instance, was_run[candidate])[instance]
                block = int(np.lexsort([rng.random(state.blocks), use, visits, ~is_open])[0])
                was_run[candidate, block] = True
                use[block] += 1
                runs.append([candidate, block])
        return runs

    def _spare(self, table: ScoreTable) -> int:
        """The runs left once the final has what it needs."""
        state = self.state
        reserve = min(max(state.budget // 6, state.blocks), 2 * state.blocks) + int(
            (~table.was_run[DEFAULT]).sum()
        )
        return state.budget - len(state.runs) - reserve

    def _open_final(self, table: ScoreTable, model: Surrogate) -> bool:
        """As many of the best as can still run on every block, with more blocks if runs are left over."""
        state = self.state
        quality, covariance = model.standings()
        caution = 0.5 * np.sqrt(
            (np.diag(covariance) + covariance.mean() - 2 * covariance.mean(axis=0)).clip(0)
        )
        ranked = [model.modelled[index] for index in np.argsort(caution - quality, kind="stable")]
        left, missing = state.budget - len(state.runs), (~table.was_run).sum(axis=1)
        for candidate in dict.fromkeys([DEFAULT, *ranked[:1], state.incumbent, *ranked]):
            if candidate == DEFAULT or (
                missing[candidate] <= left and len(state.finalists) < _MAX_FINALISTS
            ):
                state.finalists.append(candidate)
                left -= int(missing[candidate])
        before, state.alive = len(state.runs), []
        if len(state.finalists) > 1:
            state.blocks += self._instances * min(
                left // (self._instances * len(state.finalists)), 100
            )
        done = {tuple(run) for run in state.runs}
        state.runs += [
            [c, block]
            for block in range(state.blocks)
            for c in state.finalists
            if (c, block) not in done
        ]
        return len(state.runs) > before

    def _best_finalist(self, table: ScoreTable) -> int:
        """Fewest failures, then the best mean. The default keeps its place unless it is beaten."""
        finalists = self.state.finalists
        failures = table.has_failed.sum(axis=1)
        soundest = [c for c in finalists if failures[c] == failures[finalists].min()]
        shared = ~table.has_failed[soundest].any(axis=0)
        if DEFAULT in soundest:
            gains = relative_gains(table.scores[:, shared], table.scores[DEFAULT, shared]).sum(
                axis=1
            )
            soundest = [c for c in soundest if c == DEFAULT or gains[c] > 0]
        totals = table.scaled()[:, shared].sum(axis=1)
        return max(soundest, key=lambda c: totals[c])

    def _lead(self, candidate: int) -> None:
        if candidate != self.state.incumbent:
            self.state.incumbent = candidate
            self.state.incumbents.append([len(self.state.runs), candidate])
