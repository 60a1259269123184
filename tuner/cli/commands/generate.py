"""cmsa-tuner generate"""

from argparse import Namespace

from instances import generate, write_xuan
from tuner.cli.console import note


def run(options: Namespace) -> None:
    instance = generate(options.name)
    write_xuan(instance, options.out)

    note(
        f"wrote {options.out}: {instance.n:,} requirements, {instance.m:,} customers, "
        f"{instance.k:,} prerequisite pairs"
    )
