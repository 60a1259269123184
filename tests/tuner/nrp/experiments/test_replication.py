"""The runs that a replication plans."""

from tuner.nrp.experiments.replication import replication
from tuner.nrp.paper import INSTANCE_SEED


def test_the_full_protocol_has_the_papers_repeats():
    tasks = replication(only="c20000-*", full=True).batch().tasks

    assert len({task.key for task in tasks}) == 2 * (10 + 5 * 30)
    assert {task.source.name for task in tasks} == {f"c20000-5000-4000:{INSTANCE_SEED}"}
    assert {(task.time, task.work) for task in tasks} == {(60, None), (None, 60)}
