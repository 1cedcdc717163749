"""Any page that the contents can list is run and exported, and ordinary MyST reaches each form."""

import base64
import re
from pathlib import Path

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat import v4

from booktools.pages import book, kernel, launcher
from booktools.pages.document import BookError

SAMPLE = Path(__file__).with_name("samples") / "ordinary.md"
# Each of these must be there to read, in every form.
WORDS = [
    "Mind the gap of 42",
    "An inner tip",
    "The bar in teal",
    "A hint in a list",
    "A fruit",
    "Two sizes",
    "This one holds a cell",
    "Folded words",
    "An inner note",
    "Because",
    "Theorem 2.4.1 of Muirhead and Lemma 3.7 of Cook",
    r"\mathbb{E} X",
    r"\mathbb{E} Y > 0",
    r"\mathbb{E} Z = 1 \tag{E1}",
    r"c^2 \tag{E2}",
    "X = 2",
    r"\tag{77}",
    r"\mathbb{R}^2",
]


def cell(source):
    return f"```{{code-cell}} ipython3\n{source}\n```\n"


@pytest.fixture(scope="module")
def built(new_book):
    tiny = new_book()
    tiny.write("chapters/extra/ordinary.md", SAMPLE.read_text(encoding="utf-8"))
    tiny.write("chapters/more/a.md", "# Globbed\n\nWords.\n")
    picture = base64.b64encode((tiny.path / "chapters" / "bar.png").read_bytes()).decode()
    sums = [
        v4.new_markdown_cell("# Sums\n\n![pasted](attachment:image.png)"),
        v4.new_code_cell("print(2 + 3)", outputs=[v4.new_output("stream", text="stale")]),
    ]
    sums[0].attachments = {"image.png": {"image/png": picture}}
    tiny.write("chapters/sums.ipynb", nbformat.writes(v4.new_notebook(cells=sums)))
    tiny.contents(
        "[{file: chapters/sums, sections: [{file: chapters/extra/ordinary}]},"
        " {glob: chapters/more/*}, {url: 'https://example.org', title: Elsewhere}]"
    )
    tiny.build()
    return tiny


def article(built, address):
    html = (built.path / "_build" / "html" / address).read_text(encoding="utf-8")
    return BeautifulSoup(html, "html.parser").article


def exported(built, name):
    return nbformat.read(built.path / "_build" / "html" / "notebooks" / f"{name}.ipynb", 4)


def test_pages_come_in_reading_order_with_flat_names(built):
    assert [(p.name, p.docname, p.to_root, p.depth) for p in book.read(built.path).pages] == [
        ("front", "chapters/front", "../", 0),
        ("sums", "chapters/sums", "../", 0),
        ("extra-ordinary", "chapters/extra/ordinary", "../../", 1),
        ("more-a", "chapters/more/a", "../../", 0),
    ]


def test_an_ipynb_page_is_run_afresh_and_keeps_its_picture(built):
    page = article(built, "chapters/sums.html")
    assert page.select_one(".printed-output").text.strip() == "5"
    assert "stale" not in page.text and page.find("img", alt="pasted")
    cells = exported(built, "sums").cells
    assert cells[-1].outputs[0].text == "5\n"
    assert cells[-2].attachments


def test_ordinary_myst_on_the_site(built):
    page = article(built, "chapters/extra/ordinary.html")
    text = " ".join(page.text.split())
    assert [words for words in [*WORDS, "computed 42", "inside 43"] if words not in text] == []
    assert r"\E and Lemma 9.9 in a tilde fence" in text and r"span \E and Lemma 9.9" in text
    assert "A comment" not in text
    assert page.select_one(".warning .tip img") and page.select_one("#the-proof.long details")
    assert len(page.select(".footnote")) == 2
    links = {a.text.replace("\xa0", " "): a["href"] for a in page.select("p a[href]")}
    assert links.items() >= {
        ("The second section", "#sec-second"),
        ("The bar in teal", "#fig-bar"),
        ("(E1)", "#energy"),
        ("(E2)", "#sides"),
        ("Equation (77)", "#equation-77"),
        ("that proof", "#the-proof"),
        ("Front", "../front.html"),
        ("the sums", "../sums.html"),
        ("a site", "https://example.org/a_b"),
    }
    folder = built.path / "_build" / "html" / "chapters" / "extra"
    for tag in page.select("a[href], img"):
        file, _, anchor = (tag.get("href") or tag["src"]).partition("#")
        if not file.startswith("https:"):
            assert (folder / file).is_file() if file else not anchor or page.find(id=anchor), tag


def test_ordinary_myst_in_the_notebook_of_a_page_with_no_setup_cell(built):
    cells = exported(built, "extra-ordinary").cells
    prose = [cell for cell in cells if cell.cell_type == "markdown"]
    text = "\n\n".join(cell.source for cell in prose)
    assert [words for words in WORDS if words not in " ".join(text.split())] == []
    assert not re.findall(r"\{[a-z-]+\}`|[:`]\{|\[\^|\)=$|^%|^: ", text, re.M)
    assert "> :::\n> \\E and Lemma 9.9 in a tilde fence" in text
    assert "[the sums](sums.ipynb)" in text and "https://example.org/a_b" in text
    png = (built.path / "chapters" / "bar.png").read_bytes()
    shown = [c.attachments[n] for c in prose for n in re.findall(r"attachment:([\w.]+)", c.source)]
    assert [base64.b64decode(image["image/png"]) for image in shown] == [png, png]
    printed = [output.text for cell in cells for output in cell.get("outputs", [])]
    assert printed == ["computed 42\n", "inside 43\n"]


def test_ordinary_myst_in_latex(built):
    built.build("--builder", "latex")
    folder = built.path / "_build" / "latex"
    tex = " ".join((folder / "book.tex").read_text(encoding="utf-8").split())
    assert [words for words in WORDS if words not in tex] == []
    assert tex.count(r"\begin{footnote}") == 2 and (folder / "bar.png").exists()
    for label in ("sec-second", "fig-bar", "energy", "sides", "the-proof"):
        assert rf"\label{{\detokenize{{chapters/extra/ordinary:{label}}}}}" in tex


def test_a_failure_under_sections_stops_the_build(tiny):
    tiny.write("chapters/top.md", "# Top\n")
    tiny.write("chapters/deep/false.md", "# False\n\nWords.\n\n" + cell("assert 1 == 2"))
    tiny.contents("[{file: chapters/top, sections: [{glob: chapters/deep/*}]}]")
    with pytest.raises(SystemExit, match=r"chapters/deep/false\.md:5: this cell failed"):
        tiny.build()


def test_a_page_that_only_sphinx_would_read_stops_the_build(tiny):
    tiny.write("chapters/more/a.md", "# A\n")
    tiny.write("chapters/more/b.rst", "B\n=\n")
    tiny.contents("[{glob: chapters/more/*}]")
    with pytest.raises(SystemExit, match=r"chapters/more/b\.rst without running it"):
        tiny.build()


def test_a_builder_that_would_lose_the_figures_is_refused(tiny):
    tiny.with_page("# Page\n")
    with pytest.raises(SystemExit, match="dirhtml would lose"):
        tiny.build("--builder", "dirhtml")


@pytest.fixture(params=sorted({False, launcher.CAN_FORK}), ids=lambda fork: f"fork={fork}")
def either_launch(request, monkeypatch):
    monkeypatch.setattr(launcher, "CAN_FORK", request.param)


def test_each_kernel_has_its_own_library_variables_and_empty_folder(tmp_path, either_launch):
    look = (
        "import glob, os, numpy, pfclib\n"
        "print(pfclib.name, os.environ['WORD'], glob.glob('*'), hasattr(numpy, 'touched'))\n"
        "numpy.touched = open('litter', 'w').close()"
    )
    for name in ("first", "second"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "pfclib.py").write_text(f"name = {name!r}")
        ((output,),) = kernel.run([look], tmp_path / name, {"WORD": name})
        assert output["text"] == f"{name} {name} [] False\n"


def test_a_dead_kernel_is_noticed_without_waiting_for_the_timeout(tiny, either_launch):
    dying = tiny.with_page("# Page\n\n" + cell("import os") + cell("os._exit(1)"))
    with pytest.raises(BookError, match=r"chapters/page\.md:6: the kernel died"):
        book.run(dying)


def test_a_number_in_double_backticks_does_not_shift_the_later_ones(tiny):
    text = "# Page\n\nFirst {eval}``1 + 1``.\n\n" + cell("print(3)") + "\nThen {eval}`2 + 2`.\n"
    ran = tiny.with_page(text)
    book.run(ran)
    before, _, after = ran.page("page").blocks
    assert (before.text, after.text) == ("First 2.", "Then 4.")


@pytest.mark.parametrize(
    ("chapters", "cause"),
    [
        ("[{file: chapters/absent}]", "no chapters/absent.md or chapters/absent.ipynb"),
        ("[{glob: nowhere/*}]", "nowhere/\\*, which matches no page"),
        ("[{file: chapters/a/b}, {file: chapters/a-b}]", "chapters/a/b.md already has the name"),
        ("[{page: chapters/a-b}]", "_toc.yml: entry does not contain"),
        ("[{file: chapters/raw}]", "chapters/raw.ipynb, cell 2: unknown box 'raw-cell'"),
    ],
)
def test_faulty_contents_are_refused(tiny, chapters, cause):
    tiny.write("chapters/a/b.md", "# One\n")
    tiny.write("chapters/a-b.md", "# Two\n")
    cells = [v4.new_markdown_cell("# Raw"), v4.new_raw_cell("x")]
    tiny.write("chapters/raw.ipynb", nbformat.writes(v4.new_notebook(cells=cells)))
    tiny.contents(chapters)
    with pytest.raises(BookError, match=cause):
        book.read(tiny.path)
