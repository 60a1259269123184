"""The paper's published figures."""

from tuner.nrp.paper import is_suspect, paper_instances


def test_the_suspect_rows():
    suspects = [name.partition("-")[0] for name in paper_instances() if is_suspect(name, 0.7)]

    assert suspects == ["a80000", "a120000", "e80000", "e120000", "f20000", "f40000"]
