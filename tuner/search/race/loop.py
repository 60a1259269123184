"""The race's steps, in order.

1. The default runs on every block, beside an initial design of challengers.
2. After each round the surrogate names the incumbent, and most challengers are dropped.
3. The survivors double their runs, and the sampler's new challengers join them. The noisier the
   runs are, the more each of those gets.
4. When only the final's runs are left, the finalists meet on identical runs, and one wins.

In a race for speed, the challengers' runs before the final have caps.

Each step is a function of the stored state and the scores so far. So a study is the same whatever
the number of jobs, and however often it was resumed.
"""

from collections.abc import Collection, Sequence

import numpy as np
from optuna.samplers import BaseSampler

from tuner.search.model.surrogate import Surrogate
from tuner.search.race.blocks import BlockChooser, first_round_runs
from tuner.search.race.capping import Capper
from tuner.search.race.elimination import choose_incumbent, eliminate, mature_candidates
from tuner.search.race.final import choose_finalists, choose_winner, extra_blocks, final_runs
from tuner.search.race.log import RaceLog
from tuner.search.race.newcomers import Newcomers
from tuner.search.race.rules import PLAIN_RULES, RaceRules
from tuner.search.race.schedule import Schedule
from tuner.search.race.state import RaceState, TrajectoryEntry
from tuner.search.runs import DEFAULT, PlannedRun
from tuner.search.runtimes import RuntimeTable
from tuner.search.scores import ScoreTable
from tuner.space.space import Space

_GROWTH_BETWEEN_FITS = 1.1  # of the runs: a fit is costly, and a few more runs move it little


class Race:
    """One class's race. It makes no runs: it adds them to `state.runs`, for the caller to make."""

    def __init__(
        self,
        class_name: str,
        space: Space,
        instance_count: int,
        seed: int,
        state: RaceState,
        rules: RaceRules = PLAIN_RULES,
        sampler: BaseSampler | None = None,
    ) -> None:
        self._space = space
        self._instance_count = instance_count
        self._seed = seed
        self._state = state
        self._rules = rules
        self._newcomers = Newcomers(space, state, sampler)
        self._log = RaceLog(class_name, state)

    @property
    def _schedule(self) -> Schedule:
        return Schedule(self._state.max_runs, self._instance_count, self._rules.is_deterministic)

    def advance(self, scores: Sequence[float | None], capped: Collection[int] = ()) -> None:
        """Plan more runs, or name the winner.

        Args:
            scores: One for each of `state.runs`. Higher is better, and None is a failed run.
            capped: The places among them of the runs that were stopped at their cap.
        """
        state = self._state
        rng = np.random.default_rng([self._seed, len(state.runs)])

        if not state.runs:
            state.block_count = self._schedule.block_count
            self._plan_first_round(rng)
            return

        if not state.finalists:
            self._add_blocks()

        table = self._table(scores, capped)

        if self._awaits_design:
            self._plan_design(rng)

        if not state.finalists and len(state.runs) == len(scores):
            surrogate = self._surrogate(table)
            self._judge_round(table, surrogate)
            self._plan_round(table, surrogate, rng)

            if len(state.runs) == len(scores):
                self._plan_final(table, surrogate)

        if len(state.runs) == len(scores):
            self._name_winner(table)
        elif not state.finalists:
            self._cap_runs(table, first=len(scores))

    def _add_blocks(self) -> None:
        """Where `max_runs` was raised, and by enough for the default and a finalist to run them."""
        state = self._state
        wanted = self._schedule.block_count

        if wanted > state.block_count and 2 * wanted - state.block_count <= state.runs_left:
            state.block_count = wanted

    def _table(self, scores: Sequence[float | None], capped: Collection[int]) -> ScoreTable:
        state = self._state
        layout = (state.table_shape, self._instance_count, self._rules.aggregate)

        if self._rules.runtime is None:
            return ScoreTable(state.runs, scores, *layout)

        return RuntimeTable(state.runs, scores, *layout, capped=capped)

    @property
    def _awaits_design(self) -> bool:
        state = self._state
        return self._rules.default_runs_first and len(state.candidates) == 1 and not state.finalists

    def _plan_first_round(self, rng: np.random.Generator) -> None:
        state = self._state
        state.candidates = [self._space.default]
        state.trajectory = [TrajectoryEntry(0, DEFAULT)]

        if self._rules.default_runs_first:
            state.runs = [PlannedRun(DEFAULT, block) for block in range(state.block_count)]
        else:
            self._plan_design(rng)

    def _plan_design(self, rng: np.random.Generator) -> None:
        state = self._state
        starts = list(self._rules.starts)

        count = self._schedule.design_size(len(self._space.parameters), state.block_count)
        drawn = self._newcomers.design(count - len(starts), starts, rng)
        newcomers = state.add_challengers(starts + drawn)
        self._log.newcomers(newcomers)

        state.first_runs = self._schedule.first_runs()
        made = set(state.runs)
        runs = first_round_runs(newcomers, state.first_runs, state.block_count)
        state.runs += [run for run in runs if run not in made]

    def _cap_runs(self, table: ScoreTable, first: int) -> None:
        """Give a cap to each run from the `first` on that should have one."""
        runtime = self._rules.runtime
        if runtime is None or not runtime.capping:
            return

        state = self._state
        assert isinstance(table, RuntimeTable)
        capper = Capper(table, state.incumbent, self._instance_count, runtime.cutoff)

        for index in range(first, len(state.runs)):
            if cap := capper.cap(state.runs[index]):
                state.caps[index] = cap

    def _surrogate(self, table: ScoreTable) -> Surrogate:
        state = self._state
        points = self._space.encode(state.candidates)
        required = [DEFAULT, state.incumbent, *state.challengers, *state.finalists]
        surrogate = Surrogate(points, table, required, state.hyperparameters)

        if len(state.runs) >= _GROWTH_BETWEEN_FITS * state.fitted_runs:
            surrogate.fit()
            state.hyperparameters = surrogate.hyperparameters
            state.fitted_runs = len(state.runs)

        return surrogate

    def _judge_round(self, table: ScoreTable, surrogate: Surrogate) -> None:
        state = self._state
        mature_runs = self._schedule.mature_runs(state.first_runs, state.block_count)
        mature = mature_candidates(table, surrogate, state.incumbent, mature_runs)

        self._set_incumbent(choose_incumbent(table, surrogate, mature))

        elimination = eliminate(table, surrogate, state.challengers, state.incumbent, mature)
        state.challengers = elimination.survivors
        self._log.dropped(elimination.dropped)

    def _plan_round(
        self, table: ScoreTable, surrogate: Surrogate, rng: np.random.Generator
    ) -> None:
        """Plan nothing if the final needs the runs, or no challenger is left and none is found.

        The survivors' runs and the newcomers' go in one round, so that workers have enough to do.
        """
        state = self._state
        first_runs = self._schedule.first_runs(surrogate.noise_ratio)
        state.first_runs = first_runs
        run_counts = table.run_counts()

        pacemaker = state.incumbent if self._rules.is_capping else None
        chooser = BlockChooser(table, pacemaker, self._instance_count, rng)
        chooser.add_runs(state.incumbent, first_runs)
        for survivor in state.challengers:
            chooser.add_runs(survivor, run_counts[survivor])

        spare_runs = self._runs_before_final(table) - len(chooser.runs)
        if spare_runs < 0:
            return

        count = self._newcomer_count(len(chooser.runs), spare_runs)
        exploration_weight = self._schedule.exploration_weight(len(state.runs))
        proposals = self._newcomers.propose(count, surrogate, exploration_weight, rng)
        if proposals:
            state.round += 1

        newcomers = state.add_challengers(proposals)
        self._log.newcomers(newcomers)
        for newcomer in newcomers:
            chooser.add_runs(newcomer, first_runs)

        if state.challengers:
            state.runs += chooser.runs

    def _runs_before_final(self, table: ScoreTable) -> int:
        """The runs left once the final has what it needs, the default's missing runs included."""
        reserve = self._schedule.final_reserve(self._state.block_count)
        return self._state.runs_left - reserve - int(table.missing_runs()[DEFAULT])

    def _newcomer_count(self, planned_runs: int, spare_runs: int) -> int:
        first_runs = self._state.first_runs
        count = self._schedule.round_size(first_runs)

        # With an odd number of runs, the second of two workers would idle.
        if (planned_runs + count * first_runs) % 2 == 1:
            count += 1

        return min(count, spare_runs // first_runs)

    def _plan_final(self, table: ScoreTable, surrogate: Surrogate) -> None:
        state = self._state
        finalists = choose_finalists(table, surrogate, state.incumbent, state.runs_left)

        state.finalists = finalists
        state.challengers = []
        state.block_count += extra_blocks(
            table, finalists, state.runs_left, self._instance_count, self._schedule.max_seeds
        )
        self._log.finalists()

        state.runs += final_runs(table, finalists, state.block_count)

    def _name_winner(self, table: ScoreTable) -> None:
        winner = choose_winner(table, self._surrogate(table), self._state.finalists)
        self._set_incumbent(winner)

        self._state.winner = winner
        self._log.winner()

    def _set_incumbent(self, candidate: int) -> None:
        state = self._state
        former = state.incumbent

        if candidate != former:
            state.incumbent = candidate
            state.trajectory.append(TrajectoryEntry(len(state.runs), candidate))
            self._log.new_incumbent(former)
