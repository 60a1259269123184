"""The size of the MIPs under size control."""

from cmsa.mip.solving import solve_mip
from cmsa.strategies import size_control
from instances import generate
from tests.runs import reports_of


def test_no_mip_of_cmsa_is_larger_than_mip_size(monkeypatch):
    sizes = []

    def recording(problem, *rest):
        sizes.append(problem.customer_count)
        return solve_mip(problem, *rest)

    monkeypatch.setattr(size_control, "solve_mip", recording)
    instance = generate("c400-100-80")

    reports_of(instance, instance.budget_for(0.3), "cmsa", iterations=8, mip_size=20)

    assert len(sizes) == 8
    assert 15 < max(sizes) <= 20
