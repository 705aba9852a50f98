"""The course as a student meets it: `ldg-teach start`, JupyterLab and a browser."""

import http.client
import os
import re
from urllib.parse import urlsplit

import pytest

MASS_MATRIX = """def mass_matrix(points, dx):
    xi, w = matrices.gauss(len(points))
    phi = basis.lagrange(points, xi)
    return {jacobian} * (phi.T * w) @ phi"""


@pytest.fixture(scope="module")
def lab():
    try:
        from tools.lab import find_chromium, running_lab

        find_chromium()
    except (ModuleNotFoundError, FileNotFoundError) as missing:
        give_up = pytest.fail if os.environ.get("LDG_REQUIRE_BROWSER") else pytest.skip
        give_up(f"the browser tests need playwright and chromium: {missing}")
    with running_lab("mon cours d'été") as lab:
        yield lab


@pytest.fixture(scope="module")
def tour(lab):
    notebook = lab.open()
    notebook.run_all()
    return notebook


@pytest.fixture(scope="module")
def sheet(lab):
    notebook = lab.open("exercises/02_mass_matrices.ipynb")
    notebook.run_all()
    return notebook


def status(lab, query):
    connection = http.client.HTTPConnection("127.0.0.1", urlsplit(lab.address).port, timeout=60)
    try:
        connection.request("GET", f"/api/contents/notebooks?{query}")
        return connection.getresponse().status
    finally:
        connection.close()


def pixels(picture):
    return picture.evaluate(
        """async image => {
            await image.decode();
            const canvas = document.createElement("canvas");
            [canvas.width, canvas.height] = [image.naturalWidth, image.naturalHeight];
            canvas.getContext("2d").drawImage(image, 0, 0);
            return canvas.toDataURL();
        }"""
    )


def answer(sheet, source):
    """Type over the answer, press Shift+Enter on it and on its check, and return the feedback."""
    cell = sheet.body.locator(".jp-CodeCell", has_text="def mass_matrix(")
    check = sheet.body.locator(".jp-CodeCell", has_text='ldg.check("mass-matrix"')
    before = check.locator(".jp-InputPrompt").inner_text()
    cell.locator(".cm-content").click()
    sheet.page.keyboard.press("ControlOrMeta+a")
    sheet.page.keyboard.insert_text(source)
    sheet.page.keyboard.press("Shift+Enter")
    check.locator(".cm-content").click()
    sheet.page.keyboard.press("Shift+Enter")
    check.locator(".jp-InputPrompt", has_text=re.compile(r"\d"), has_not_text=before).wait_for()
    return check.locator(".jp-OutputArea-output")


def test_the_server_is_on_loopback_behind_its_token(lab):
    address = urlsplit(lab.address)
    assert address.hostname == lab.server["hostname"] == "127.0.0.1"
    assert status(lab, address.query) == 200
    assert status(lab, "") == 403


def test_the_printed_address_opens_the_tour_which_runs_to_its_end(lab, tour):
    assert lab.course.samefile(lab.server["root_dir"])
    assert tour.body.locator("h1").inner_text().startswith("00")
    prompts = tour.body.locator(".jp-CodeCell .jp-InputPrompt").all_inner_texts()
    assert prompts and prompts == [f"[{count + 1}]:" for count in range(len(prompts))]
    assert tour.errors.all_inner_texts() == []


def test_formulas_are_typeset(tour):
    tour.wait_for_formulas()
    assert tour.body.locator("mjx-container[display]").first.bounding_box()["height"] > 10
    assert tour.body.locator("mjx-merror").all_inner_texts() == []
    assert "$" not in "".join(tour.body.locator(".jp-MarkdownOutput").all_inner_texts())


@pytest.mark.parametrize("window", [1280, 800])
def test_widgets_are_drawn_with_whole_labels_and_in_proportion(tour, window):
    tour.page.set_viewport_size({"width": window, "height": 1000})
    makers = tour.body.locator(".jp-CodeCell", has_text=re.compile(r"explore\(|\.slider\(\)"))
    assert tour.widgets.count() == makers.count() > 0
    for picture in tour.widgets.locator("img").all():
        picture.hover()  # this waits until it holds still
        box = picture.bounding_box()
        proportion = picture.evaluate("image => image.naturalWidth / image.naturalHeight")
        assert box["width"] / box["height"] == pytest.approx(proportion, rel=0.01)
    cut_off = "nodes => nodes.filter(n => n.scrollWidth > n.clientWidth + 1).map(n => n.innerText)"
    assert tour.widgets.locator(".widget-label").evaluate_all(cut_off) == []
    assert tour.widgets.evaluate_all(cut_off) == []


@pytest.mark.parametrize("label", ["time t", "look-ahead"])
def test_dragging_a_slider_changes_the_picture(tour, label):
    widget = tour.widgets.filter(has_text=label).first
    slider, picture = widget.locator(".widget-slider", has_text=label), widget.locator("img")
    before, source = pixels(picture), picture.get_attribute("src")
    tour.grab(slider)
    tour.drag(slider, 0.9)
    tour.page.mouse.up()
    widget.locator(f"img:not([src='{source}'])").wait_for()
    assert pixels(picture) != before
    assert widget.locator(".widget-html-content").inner_text() == ""


def test_a_wrong_answer_is_explained_and_a_right_one_accepted(sheet):
    assert sheet.errors.all_inner_texts() == []
    wrong = answer(sheet, MASS_MATRIX.format(jacobian="1")).inner_text()
    assert wrong.startswith("mass-matrix: not right yet") and "Jacobian" in wrong
    right = answer(sheet, MASS_MATRIX.format(jacobian="dx / 2")).inner_text()
    assert right.startswith("mass-matrix: right")


@pytest.mark.parametrize("body", ["return {!r}", "raise ValueError({!r})", "print({!r})"])
def test_markup_and_dollars_from_an_answer_stay_text(sheet, body):
    text = "<i>a</i> $x$ &lt; $$y$$"
    feedback = answer(sheet, f"def mass_matrix(points, dx):\n    {body.format(text)}")
    # Formulas are typeset late and in turn, so let a later one go first.
    later = sheet.add_and_run("from IPython.display import HTML\nHTML('$z$')")
    later.locator("mjx-container").wait_for()
    assert text in feedback.inner_text()
    assert feedback.locator("i, mjx-container").count() == 0
