import numpy as np
import pytest
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from instances import generate


@pytest.mark.parametrize(
    ("name", "checksum"),
    [
        ("a2000-1500-400", "131d77e2f425ce43"),
        ("b50-40-200:7", "6580960ca19a7ed5"),
        ("c300-80-299:3,requests=1..40,costs=0..5,weights=7", "691d101295f88904"),
    ],
)
def test_a_name_always_means_the_same_instance(name, checksum):
    assert generate(name).fingerprint[:16] == checksum


def test_the_letter_is_a_label_and_the_seed_defaults_to_one():
    fingerprint = generate("a50-40-10").fingerprint

    assert generate("Z50-40-10:1").fingerprint == fingerprint
    assert generate("a50-40-10:2").fingerprint != fingerprint


@pytest.mark.parametrize("k", [400, 1999, 6000])
def test_generated_instances_keep_the_papers_ranges(k):
    instance = generate(f"a2000-3000-{k}")
    request_counts = np.bincount(instance.requests[:, 0])

    assert set(instance.costs) == set(range(1, 11))
    assert set(instance.weights) == set(range(100))
    assert set(request_counts) == set(range(1, 8))
    assert instance.k == k


@pytest.mark.parametrize("k", [400, 1999, 6000])
def test_prerequisites_have_no_cycle(k):
    graph = prerequisite_graph(generate(f"a2000-3000-{k}"))

    components, _ = connected_components(graph, connection="strong")

    assert components == 2000


@pytest.mark.parametrize("k", [400, 1999])
def test_fewer_pairs_than_requirements_form_a_forest(k):
    graph = prerequisite_graph(generate(f"a2000-3000-{k}"))

    trees, _ = connected_components(graph, directed=False)

    assert trees == 2000 - k


def prerequisite_graph(instance):
    return coo_matrix((np.ones(instance.k), instance.prerequisites.T), (instance.n, instance.n))
