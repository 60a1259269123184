"""Scenarios whose runner is a few lines of shell."""

from tuner.search.trial_run import try_default

# It logs its call, and its cost is a checksum of all but the two ids.
IRACE_RUNNER = 'echo "$*" >> calls; shift 2; echo "$*" | cksum | cut -c 1-3'
SMAC_WRAPPER = (
    'echo "$*" >> calls; n=$(echo "$*" | cksum | cut -c 1-3)\n'
    'echo "Result of this algorithm run: SAT, 0.$n, 0, $n, $5"'
)


def write_program(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)


def write_instances(folder, count=8):
    folder.mkdir(parents=True, exist_ok=True)
    for number in range(count):
        (folder / f"{number:02}.txt").write_text(f"{folder.name} {number}")


def irace_scenario(folder, options="maxExperiments = 30", runner=IRACE_RUNNER):
    write_instances(folder / "Instances")
    write_program(folder / "target-runner", runner)
    (folder / "parameters.txt").write_text('x "--x " r (0, 2)\nmode "--" c (a, b, c)\n')
    (folder / "scenario.txt").write_text(options)
    return folder / "scenario.txt"


def smac_scenario(folder, options="", wrapper=SMAC_WRAPPER, instances="a\nb\nc\nd"):
    write_program(folder / "wrapper", wrapper)
    (folder / "params.pcs").write_text("x [0, 2] [1.5]\nmode {a, b c} [b c]\n")
    (folder / "train.txt").write_text(instances)
    (folder / "scenario.txt").write_text(
        "algo = ./wrapper\npcs-file = params.pcs\ninstance_file = train.txt\n"
        f"runObj = QUALITY\nruncount-limit 15\n{options}"
    )
    return folder / "scenario.txt"


def first_line(study, timeout=None):
    """The default's arguments on the first training instance, with seed 7."""
    source = study.classes[0].train[0]
    return study.target.arguments(study.space.default, source, 7, timeout or study.target.timeout)


def first_outcome(study):
    return try_default(study).outcome
