"""Write the study's random 3-SAT formulas, nearly all of them unsatisfiable, to formulas/."""

import random
from pathlib import Path

VARIABLES = 175
CLAUSES = 790


def formula(seed: int) -> str:
    """In the DIMACS format."""
    rng = random.Random(seed)
    lines = [f"p cnf {VARIABLES} {CLAUSES}"]

    for _ in range(CLAUSES):
        variables = rng.sample(range(1, VARIABLES + 1), 3)
        literals = [variable * rng.choice([1, -1]) for variable in variables]
        lines.append(" ".join(map(str, [*literals, 0])))

    return "\n".join(lines) + "\n"


def write_formulas(folder: Path, prefix: str, seeds: range) -> None:
    folder.mkdir(parents=True, exist_ok=True)

    for seed in seeds:
        (folder / f"{prefix}-{seed}.cnf").write_text(formula(seed))


if __name__ == "__main__":
    formulas = Path(__file__).with_name("formulas")
    write_formulas(formulas, "train", range(20))
    write_formulas(formulas, "test", range(100, 130))
