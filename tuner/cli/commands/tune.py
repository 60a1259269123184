"""cmsa-tuner tune"""

import json
import shlex
from argparse import Namespace

from instances.files.errors import InputError
from tuner.api.tune import folder_of, jobs_of, read_study, run_study
from tuner.api.tuning_result import TuningResult
from tuner.cli.console import note, print_table, printable
from tuner.cli.progress import study_progress
from tuner.cli.shell_lines import solve_line
from tuner.cli.studies import announce_study
from tuner.cli.trial_run import show_trial_run
from tuner.execution.targets.program import ProgramTarget
from tuner.nrp.target import MethodTarget
from tuner.reports.summary import footnote, remarks, summary_table
from tuner.search.effort import plan_of, warn_of_weaknesses
from tuner.study.classes import InstanceClass
from tuner.study.stored_target import StoredTarget
from tuner.study.tuning import TuningStudy

_GERUNDS = {"minimize": "minimising", "maximize": "maximising"}
_SUBJECTS = {"tuned": "the winner", "default": "the default"}


def run(options: Namespace) -> None:
    if options.try_default and not options.dry_run:
        raise InputError("--try runs the default once and no study, so it needs --dry-run")

    study = read_study(options.study)
    options.out = folder_of(study, options.out)
    options.jobs = jobs_of(study, options.jobs, options.scheduler)

    def announce() -> None:
        warn_of_weaknesses(study)
        announce_study(options, study.definition(), plan_of(study))
        note(f"{_GERUNDS[study.target.direction]} {_objective(study)}")

    if options.dry_run:
        announce()
        if options.try_default:
            show_trial_run(study, note if options.json else print)
        return

    with study_progress(announce) as show:
        result = run_study(study, options.out, options.jobs, options.scheduler, show)

    if options.json:
        best = json.loads((result.folder / "best.json").read_text(encoding="utf-8"))
        print(json.dumps(best, indent=1))  # in ASCII, which every terminal can show
        return

    print_table(*summary_table(result.classes))
    target = StoredTarget.from_definition(study.target.definition())
    print(f"\n{footnote(result.classes, target)}")
    for remark in remarks(result.classes, target.direction):
        print(printable(remark))
    print(f"Report: {result.folder / 'report.html'}")

    if isinstance(study.target, MethodTarget):
        _print_solve_lines(study.target, study, result)
    elif isinstance(study.target, ProgramTarget):
        _print_command_lines(study.target, study, result)


def _objective(study: TuningStudy) -> str:
    runtime = study.target.runtime
    if runtime is None:
        return f"the score of {study.target.name}"

    capping = "with" if runtime.capping else "without"
    return f"the runtime of {study.target.name}, up to {runtime.cutoff:g} s, {capping} capping"


def _print_solve_lines(target: MethodTarget, study: TuningStudy, result: TuningResult) -> None:
    for subject, classes in _by_recommendation(study, result).items():
        print(f"Solve an instance with {subject}:")

        for cls in classes:
            flags = [f"--params={result.folder / 'best.json'}", f"--class={cls.name}"]
            if target.iterations:
                flags.append(f"--iterations={target.iterations}")

            ratio = cls.options["ratio"]
            budget = cls.options["budget"]
            print(f"  {solve_line(cls.test[0].location, ratio, budget, target.limit, flags)}")


def _print_command_lines(target: ProgramTarget, study: TuningStudy, result: TuningResult) -> None:
    for subject, classes in _by_recommendation(study, result).items():
        print(f"Run {subject}, from {target.folder}:")

        for cls in classes:
            winner = result.classes[cls.name]
            params = winner.params if winner.recommended == "tuned" else study.space.default
            arguments = target.arguments(target.params | params, cls.test[0], 1, target.timeout)
            print(f"  {shlex.join(arguments)}")


def _by_recommendation(study: TuningStudy, result: TuningResult) -> dict[str, list[InstanceClass]]:
    """The classes under "the winner" and those under "the default"."""
    groups: dict[str, list[InstanceClass]] = {}
    for cls in study.classes:
        subject = _SUBJECTS[result.classes[cls.name].recommended]
        groups.setdefault(subject, []).append(cls)

    return groups
