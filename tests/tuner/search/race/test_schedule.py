"""How a race shares out its runs."""

import pytest

from tuner.search.race.schedule import Schedule


@pytest.mark.parametrize(
    ("max_runs", "instances", "is_deterministic", "blocks"),
    [
        (500, 200, False, 31),
        (500, 20, False, 20),
        (40, 200, False, 10),
        (2000, 20, False, 100),
        (2000, 20, True, 20),
    ],
)
def test_it_uses_the_blocks_that_the_runs_pay_for(max_runs, instances, is_deterministic, blocks):
    assert Schedule(max_runs, instances, is_deterministic).block_count == blocks


def test_noise_buys_a_candidate_more_runs_up_to_a_share_of_them_all():
    schedule = Schedule(max_runs=600, instance_count=40)

    assert [schedule.first_runs(ratio) for ratio in (0.0, 0.9, 3.2, 80.0)] == [1, 1, 3, 5]
