"""The lessons are tagged, and their decks lose nothing. The last two tests need a browser."""

import base64
import io
import re
import shutil

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tools import make_slides, npm
from tools.project import LESSONS, pick_notebooks
from tools.slides import deck
from tools.slides.blocks import SLIDE_TYPES, lesson_blocks

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)

PREDICT = "**Predict.** Which?\n\n<details><summary>Answer</summary>\n\nThis.\n\n</details>"


def lesson(*cells):
    return new_notebook(cells=[new_markdown_cell(c) if isinstance(c, str) else c for c in cells])


def stored(folder, *cells, name="00_trial"):
    nbformat.write(lesson(*cells), folder / f"{name}.ipynb")
    return folder / f"{name}.ipynb"


def figure(width=870, height=310):
    Image.new("L", (width, height)).save(png := io.BytesIO(), "png")
    data = {"image/png": base64.b64encode(png.getvalue()).decode()}
    return new_code_cell("ax.plot(x)", outputs=[new_output("display_data", data)])


def printing(source, text):
    return new_code_cell(source, outputs=[new_output("stream", text=text)])


def seen_by_the_audience(path, decks=()):
    page = BeautifulSoup(deck.render(path, decks), "html.parser")
    for notes in page.select("aside.notes"):
        notes.decompose()
    return page


@each_lesson
def test_every_cell_has_a_slide_type(path):
    tags = [c.metadata.get("slideshow", {}).get("slide_type") for c in nbformat.read(path, 4).cells]
    untagged = [number for number, tag in enumerate(tags, start=1) if tag not in SLIDE_TYPES]
    assert untagged == [], "set Slide Type in JupyterLab's property inspector"


@each_lesson
def test_every_figure_formula_and_answer_reaches_the_deck(path):
    cells, page = nbformat.read(path, 4).cells, seen_by_the_audience(path)
    outputs = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    figures = [data["image/png"].strip() for data in outputs if "image/png" in data]
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    formulas = re.findall(r"\$\$.*?\$\$", prose, re.DOTALL)
    text, code = page.get_text(), "".join(block.get_text() for block in page.select(".code"))

    assert figures and [image["src"].partition(",")[2] for image in page("img")] == figures
    assert formulas and [formula for formula in formulas if formula not in text] == []
    assert len(page.select(".fragment > .answer")) >= prose.count("<details>") > 0
    assert not page("details")
    assert not re.search(r"NBVAL|show\.|\bax\.", code)
    assert not page.select("[src^=http], link[href^=http]")


def test_a_formula_keeps_its_sentence_and_a_heading_starts_a_slide():
    blocks = lesson_blocks(lesson("One.\n\nSo\n\n$$a\n\n= b,$$\n\nwhere b.\n## Next\nTwo."))
    assert [(block.content, block.slide_type, block.stays) for block in blocks] == [
        ("One.", "fragment", False),
        ("So\n\n$$a\n\n= b,$$", "fragment", False),
        ("where b.", "fragment", True),
        ("## Next", "slide", False),
        ("Two.", "fragment", False),
    ]


@pytest.mark.parametrize(
    "after, kinds",
    [
        ("", "question figure answer"),
        ("\n\nWe try it.", "question text figure answer"),
        ("\n\nSo\n\n$$a = b.$$", "question answer text figure"),
        ("\n\n## Next", "question answer heading figure"),
    ],
)
def test_an_answer_waits_for_the_figure_that_settles_it(after, kinds):
    assert [b.kind for b in lesson_blocks(lesson(PREDICT + after, figure()))] == kinds.split()


def test_a_long_table_is_cut_and_keeps_its_head():
    head, rows = ["| n |", "|---|"], [f"| {n} |" for n in range(25)]
    parts = [b.content.splitlines() for b in lesson_blocks(lesson("\n".join(head + rows)))]
    assert [part[:2] for part in parts] == [head] * 3
    assert [row for part in parts for row in part[2:]] == rows


def test_skipped_cells_and_notes_are_not_seen(tmp_path):
    hidden = [
        new_markdown_cell(f"A cell of {tag}.\n\nMore.", metadata={"slideshow": {"slide_type": tag}})
        for tag in ("skip", "notes")
    ]
    path = stored(tmp_path, "# Title", *hidden)
    assert seen_by_the_audience(path).body.get_text().strip() == "Title"
    assert "of notes" in deck.render(path, ()) and "of skip" not in deck.render(path, ())


def test_code_and_what_it_prints_stay_text(tmp_path):
    page = seen_by_the_audience(stored(tmp_path, printing("print('<b>')", "<b>\n")))
    assert [pre.get_text().strip() for pre in page("pre")] == ["print('<b>')", "<b>"]


def test_code_that_mostly_formats_is_left_out():
    wide = f"print(f'{'{x:.2f} ' * 12}')"
    assert [block.kind for block in lesson_blocks(lesson(printing(wide, "1\n")))] == ["printed"]


def test_a_link_leads_to_a_deck_or_is_dropped(tmp_path):
    links = "[a](01_a.ipynb#x) [b](02_b.ipynb) [sheet](../exercises/01_a.ipynb) $f[0](x)$"
    page = seen_by_the_audience(stored(tmp_path, links), decks={"01_a"})
    assert [link["href"] for link in page("a")] == ["01_a.html"]
    assert page.body.get_text().strip() == "a b sheet $f[0](x)$"


def test_bad_input_is_named(tmp_path, monkeypatch):
    odd = new_markdown_cell("Text.", metadata={"slideshow": {"slide_type": "slid"}})
    with pytest.raises(ValueError, match="00_trial.ipynb: cell 2 has the slide type 'slid'"):
        deck.render(stored(tmp_path, "# Title", odd), ())
    with pytest.raises(ValueError, match="no lesson begins with '99'"):
        pick_notebooks(["01", "99"], sheets=False)
    monkeypatch.setattr(npm, "STORE", tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(FileNotFoundError, match="no npm on PATH"):
        make_slides.build(LESSONS, tmp_path)


@pytest.fixture
def chromium():
    pytest.importorskip("playwright")
    if not (npm.STORE / "node_modules").exists() or not shutil.which("chromium"):
        pytest.skip("needs chromium, and the scripts that `make slides` fetches")
    return shutil.which("chromium")


def test_the_space_bar_shows_everything_in_order_and_a_figure_with_its_text(tmp_path, chromium):
    from playwright.sync_api import sync_playwright

    lines = [f"Line {number}." for number in range(14)]
    caption = "On the left " + "word " * 95 + "ends."
    note = new_markdown_cell("Go live.", metadata={"slideshow": {"slide_type": "notes"}})
    path = stored(tmp_path, "# Title", "\n\n".join(lines), PREDICT, note, figure(), caption)
    shown = """() => [...Reveal.getCurrentSlide().querySelectorAll(".block:not(.heading)")]
        .filter(block => !block.closest(".fragment:not(.visible), .notes"))
        .map(block => block.textContent.trim() || "figure")"""
    with sync_playwright() as p, p.chromium.launch(executable_path=chromium) as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.goto(make_slides.build([path], tmp_path)[0].as_uri())
        page.wait_for_function("window.Reveal?.isReady()")
        screens = []
        for _ in range(18):
            screens.append(page.evaluate(shown))
            page.keyboard.press("Space")
        assert page.locator("section > .notes").text_content().strip() == "Go live."

    newest = [screen[-1] for screen in screens]
    assert newest == [*lines, "Predict. Which?", "figure", "Answer. This.", caption]
    assert "figure" in screens[-1]
    assert 5 <= len(screens[13]) <= 9  # the lines need two slides, and share them evenly


def test_the_check_passes_long_text_and_finds_each_fault(tmp_path, chromium):
    from tools.slides.check import check

    long_text = stored(tmp_path, "# Long", "A sentence with $x$, again.\n\n" * 60, name="long")
    faulty = {
        "too tall": "word " * 1000,
        "too wide": "$$" + "x + " * 60 + "x$$",
        "Undefined control sequence": r"$\nosuchmacro$",
        "not drawn": r"$\frac{1$",
        "type of 12px": '<span style="font-size: 12px">small</span>',
        "asks the network": "![](http://127.0.0.1:9/figure.png)",  # refused before it is sent
    }
    cells = [f"## Slide\n\n{text}" for text in faulty.values()]
    cells += ["## Figure", figure(width=2000)]
    faults = check(make_slides.build([long_text, stored(tmp_path, *cells)], tmp_path))

    assert [fault for fault in faults if fault.startswith("long")] == []
    assert [words for words in faulty if not any(words in fault for fault in faults)] == []
    assert any("a figure is shrunk" in fault for fault in faults)
