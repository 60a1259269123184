"""irace's parameter files and PCS files: what they mean, and how bad ones are refused."""

import pytest

from instances.files.errors import InputError
from tuner.study.space_files.baseline import with_central_default
from tuner.study.space_files.loading import read_space_file

# `n` is active only where `mode` is "a".
PARENTS = 'mode "" c (a, b, "1.0", TRUE)\nn "" i (-9, 9) | mode == "a"\n'


@pytest.fixture
def load(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "space").write_bytes(text.encode(encoding))
        return read_space_file(tmp_path / "space")

    return read


@pytest.mark.parametrize(
    ("condition", "values", "holds"),
    [
        ("n %in% 1:5", {"mode": "a", "n": 5}, True),
        ("n %in% c(-2:0, 7L)", {"mode": "a", "n": -1}, True),
        ("!(n %in% c(1, 2))", {"mode": "b"}, True),
        ("!(n == 1)", {"mode": "b"}, False),
        ("!n == 1", {"mode": "a", "n": 2}, True),
        ("n %in% c(1, NA)", {"mode": "b"}, True),
        ("is.na(n)", {"mode": "b"}, True),
        ("!is.na(n) && n > 0", {"mode": "a", "n": 1}, True),
        ("n > 0 || mode == 'b'", {"mode": "b"}, True),
        ("mode == 'a' | mode == 'b' & n > 0", {"mode": "a", "n": 0}, True),
        ("any(c(n > 0, mode == 'b'))", {"mode": "b"}, True),
        ("all(n > 0, mode == 'a')", {"mode": "a", "n": 0}, False),
        ("n %% 4 == 1", {"mode": "a", "n": -3}, True),
        ("2 * n %/% 2 == 2", {"mode": "a", "n": 3}, True),
        ("-n^2 == -2^2^1", {"mode": "a", "n": 2}, True),
        ("trunc(n / 2) == -1", {"mode": "a", "n": -3}, True),
        ("mode == TRUE", {"mode": "TRUE"}, True),
        ("mode == 1", {"mode": "1.0"}, True),
        ("'b' %in% mode", {"mode": "b"}, True),
    ],
)
def test_a_condition_has_its_meaning_in_r(load, condition, values, holds):
    space = load(f'child "" r (0, 1) | {condition}\n{PARENTS}').space
    assert ("child" in space.active(values)) is holds


def test_a_value_that_cannot_occur_is_warned_of_and_keeps_its_meaning(load):
    with pytest.warns(UserWarning, match="line 3: n is compared with many"):
        space = load(f'{PARENTS}child "" r (0, 1) | n != "many"').space

    assert "child" in space.active({"mode": "a"})
    assert "child" not in space.active({"mode": "b"})


def test_an_order_that_irace_takes_by_the_alphabet_is_warned_of(load):
    with pytest.warns(UserWarning, match="differ for size = 10"):
        space = load('size "" o (2, 5, 10)\nchild "" r (0, 1) | size > 2').space

    assert "child" in space.active({"size": "10"})


def test_irace_bounds_digits_and_rules(load):
    space = load(
        'a "" i,log (1, 2^6)\nb "" i ("a / 2", a)\nc "" r ("b", "a + 1")\n'
        "[global]\ndigits = 1\n[forbidden]\na == 3"
    ).space

    assert space.configuration_at([1, 0, 0.3333]) == {"a": 64, "b": 32, "c": 43.0}
    assert space.active({"a": 5, "b": 0})["b"] == 2  # irace truncates
    assert not space.allows(space.active({"a": 3}))


def test_a_range_gets_the_digits_that_its_ends_need(load):
    with pytest.warns(UserWarning, match="6 decimal places"):
        space = load('x "" r,log (1e-6, 1)').space

    assert space.configuration_at([0.1]) == {"x": 4e-6}


def test_switches_are_split_and_numbers_written_as_irace_does(load):
    file = load(
        'late "" r (0, 1) | m != ""\nm "--m " c ("x y", "", "\'q r\'")\nw "-v --w=" r (1, 1e6)'
    )

    words = file.switches.arguments({"m": "x y", "late": 1e-5, "w": 1e5})
    assert words == ["0.00001", "--m", "x", "y", "-v", "--w=100000"]
    assert file.switches.arguments({"m": "'q r'"}) == ["--m", "q r"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows(load, encoding):
    assert load("# née\r\nx [0, 1] [0.5]\r\n", encoding).space.default == {"x": 0.5}


def test_pcs_conditions_and_both_kinds_of_forbidden_clause(load):
    space = load(
        "--a:b {on, no-go} [on]\nlevel ordinal {lo, mid, hi} [lo]\nn-1 integer [1, 1e2] [2] log\n"
        "child [0,1][1]\nchild | level > lo && n-1 != 3 || --a:b == no-go\nchild|n-1 in {2,3}\n"
        "{--a:b=no-go, n-1=9}\n{ (n-1 * 2 > 100) && (--a:b == no-go || level >= hi) }"
    ).space

    assert space.default == {"--a:b": "on", "level": "lo", "n-1": 2}
    assert "child" in space.active({"level": "hi"})
    assert "child" in space.active({"--a:b": "no-go", "n-1": 3})
    assert "child" not in space.active({"level": "hi", "n-1": 4})

    assert not space.allows(space.active({"--a:b": "no-go", "n-1": 9}))
    assert not space.allows(space.active({"level": "hi", "n-1": 51}))
    assert space.allows(space.active({"level": "mid", "n-1": 51}))


def test_a_forbidden_centre_gives_way_to_something_near_it(load):
    space = load('a "" i (1, 9)\nb "" i (1, 9)\nc "" i (1, 9)\n[forbidden]\na == 5').space

    with pytest.warns(UserWarning, match="near the centre"):
        default = with_central_default(space, "here", "").default

    assert default["a"] != 5


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('y "" q (1, 2)', "a type of c, o"),
        ('y "" i (3, 2)', "is above high"),
        ('y "" i (1.5, 2)', "cannot end at 1.5"),
        ('y "" r,log (0, 1)', "log scale"),
        ('y "" r (1, 2, 3)', "a range is"),
        ('y "" r (0, Inf)', "unknown parameter 'Inf'"),
        ('y "" c (a, a)', "listed twice"),
        ('x "" c (a)', "declared twice"),
        ('y "" c (a) | z == 1', "unknown parameter 'z'"),
        ('y "" c (a) | x = 1', "unexpected '='"),
        ('y "" c (a) | x == c(1, 2)', "only after %in%"),
        ('y "" c (a) | grepl("1", x)', "no R is evaluated"),
        ('y "" c (a) | ' + "(" * 500, "nested"),
        ('y "" c (a) | x' + " + 1" * 2000, "nested"),
    ],
)
def test_a_bad_irace_line_is_named(load, line, cause):
    with pytest.raises(InputError, match=f"space, line 2.*{cause}"):
        load(f'x "" i (1, 2)\n{line}')


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("y {a, b} [c]", "default 'c' is outside"),
        ("y [0, 1] [one]", "is not a number"),
        ("y [0, 1]", "expected a parameter"),
        ("x | y in {1}", "unknown parameter 'y'"),
        ("y | x in {1}", "unknown parameter 'y'"),
        ("{x=1}", "forbids the default"),
        ("{}", "ends too early"),
    ],
)
def test_a_bad_pcs_line_is_named(load, line, cause):
    with pytest.raises(InputError, match=f"space, line 2.*{cause}"):
        load(f"x [1, 2] [1]i\n{line}")
