"""A report's four formats, in each of which a user's text must stay text."""

import pytest

from tuner.reports.document import Cell, Grid, Heading, Paragraph, Picture, write_html, write_parts

VALUES = Grid(
    "values",
    ["name", "mean"],
    [["a", Cell("1,200", 1200.0, is_bold=True)], ["b", Cell("–")]],
    "Two means.",
)


def parts_with(text):
    """The text in every place that may hold a user's: once or, in the table, four times."""
    grid = Grid("table", [text], [[text], [Cell(text, is_bold=True)]], text)
    return [Heading(text), Paragraph(text), Picture("picture", "<svg/>", text), grid]


def test_html_escapes_text(tmp_path):
    text = '<i class="x">R&D</i>'

    write_html(tmp_path / "page.html", text, parts_with(text))

    page = (tmp_path / "page.html").read_text()
    assert "<i " not in page
    # The title stands twice, and so does the picture's caption.
    assert page.count("&lt;i class=&#34;x&#34;&gt;R&amp;D&lt;/i&gt;") == 10


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("a|b", r"a\|b"),
        ("*a* `b` ~c~ $d$", r"\*a\* \`b\` \~c\~ \$d\$"),
        (r"[a](b\c)", r"\[a\](b\\c)"),
        ("_age_max_", r"\_age_max\_"),
        ("<i>R&D", "&lt;i>R&amp;D"),
        ("two\nlines", "two lines"),
    ],
)
def test_markdown_escapes_text(tmp_path, text, escaped):
    write_parts(tmp_path, text, parts_with(text))

    assert (tmp_path / "report.md").read_text().split("\n\n") == [
        f"# {escaped}",
        f"## {escaped}",
        escaped,
        "![picture](pictures/picture.svg)",
        escaped,
        f"| {escaped} |\n| --- |\n| {escaped} |\n| **{escaped}** |",
        f"{escaped}\n",
    ]


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("&%$#_{}", r"\&\%\$\#\_\{\}"),
        (r"\emph{a}", r"\textbackslash{}emph\{a\}"),
        ("~^", r"\textasciitilde{}\textasciicircum{}"),
        ("<|>", r"\textless{}\textbar{}\textgreater{}"),
        ("[1–2]†", r"{[}1--2{]}\dag{}"),
        ("two\nlines", "two lines"),
    ],
)
def test_latex_escapes_text(tmp_path, text, escaped):
    write_parts(tmp_path, "", parts_with(text))

    lines = (tmp_path / "tables/table.tex").read_text().splitlines()
    assert rf"\caption{{{escaped}}}" in lines
    assert lines.count(rf"{escaped} \\") == 2
    assert rf"\textbf{{{escaped}}} \\" in lines


@pytest.mark.parametrize(
    ("text", "escaped"),
    [("=1+1", "'=1+1"), ('a,"b"', '"a,""b"""'), ("*a_b*", "*a_b*")],
)
def test_csv_escapes_text(tmp_path, text, escaped):
    write_parts(tmp_path, "", parts_with(text))

    assert (tmp_path / "tables/table.csv").read_text().splitlines() == [escaped] * 3


def test_csv_holds_a_cells_number_in_place_of_its_text(tmp_path):
    write_parts(tmp_path, "", [VALUES])

    table = (tmp_path / "tables/values.csv").read_text(encoding="utf-8-sig")
    assert table == "name,mean\na,1200.0\nb,–\n"


def test_latex_aligns_a_column_of_numbers_to_the_right(tmp_path):
    write_parts(tmp_path, "", [VALUES])

    assert r"\begin{tabular}{lr}" in (tmp_path / "tables/values.tex").read_text()
