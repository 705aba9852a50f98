"""A real JupyterLab, started as a student starts it, and a browser that drives it."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from tools.processes import LDG_TEACH, wait_for

PATIENCE = 300  # seconds: the slowest lesson, on a busy machine
THEMES = {"light": "JupyterLab Light", "dark": "JupyterLab Dark"}

# No lesson uses these, and they add seconds to every start.
NBGRADER_PAGES = ("assignment_list", "course_list", "formgrader", "validate_assignment")
SLOW_TO_START = ["jupyter_lsp", *(f"nbgrader.server_extensions.{name}" for name in NBGRADER_PAGES)]

# Nothing here touches the address, the token or the first page: those are the launcher's.
CONFIG = {
    "jupyter_server_config.json": {
        "LabApp": {
            "expose_app_in_browser": True,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extension_manager": "readonly",
            "news_url": None,
        },
        "ServerApp": {"jpserver_extensions": dict.fromkeys(SLOW_TO_START, False)},
    },
    "labconfig/page_config.json": {"disabledExtensions": {"@jupyter/nbgrader": True}},
}
NO_NEWS = {"apputils-extension/notification": {"fetchNews": "false"}}
DRAW_EVERY_CELL = {"notebook-extension/tracker": {"windowingMode": "none"}}


def find_chromium() -> str:
    """The path of the browser."""
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return path
    raise FileNotFoundError("there is no chromium on PATH; install your system's package of it")


@contextmanager
def running_chromium() -> Iterator[Browser]:
    """The system's own browser, without a window."""
    path, flags = find_chromium(), ["--disable-gpu", "--disable-quic"]
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=path, args=flags) as browser,
    ):
        yield browser


class Notebook:
    """The notebook that is open in a tab of the browser."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.body = page.locator(".jp-NotebookPanel:visible .jp-Notebook")
        self.cells = self.body.locator(".jp-Cell")
        self.widgets = self.body.locator(".widget-vbox:has(> img.widget-image)")
        self.errors = self.body.locator("[data-mime-type$='jupyter.stderr']", has_text="Traceback")
        self._wait_for_kernel()

    def command(self, name: str, **arguments: Any) -> None:
        """Do what an entry of JupyterLab's menus does, and wait until it is done."""
        self.page.evaluate(
            """([name, args, seconds]) => new Promise((done, fail) => {
                setTimeout(() => fail(new Error(`${name} took over ${seconds} s`)), 1000 * seconds);
                jupyterapp.commands.execute(name, args).then(() => done(), fail);
            })""",
            [name, arguments, PATIENCE],
        )

    def run_all(self) -> None:
        """Run every cell, and wait for its pictures. The stored outputs go first."""
        self.command("notebook:clear-all-cell-outputs")
        self.command("notebook:run-all-cells")
        self._wait_for_outputs()

    def add_and_run(self, source: str) -> Locator:
        """Run `source` in a new last cell, and return that cell."""
        self.page.evaluate(
            """source => {
                const notebook = jupyterapp.shell.currentWidget.content;
                notebook.model.sharedModel.addCell({cell_type: "code", source});
                notebook.activeCellIndex = notebook.widgets.length - 1;
                notebook.deselectAll();
            }""",
            source,
        )
        self.command("notebook:run-cell")
        self._wait_for_outputs()
        return self.cells.nth(self.cells.count() - 1)

    def wait_for_formulas(self) -> None:
        """Wait until every formula in the text is typeset, and its fonts have arrived."""
        self.page.evaluate(
            """async () => {
                const {rendermime} = jupyterapp.shell.currentWidget.content;
                await rendermime.latexTypesetter.typeset(document.createElement("div"));
                await document.fonts.ready;
            }"""
        )

    def set_theme(self, theme: str) -> None:
        """Change to one of THEMES."""
        self.command("apputils:change-theme", theme=THEMES[theme])
        self.page.locator(f"body[data-jp-theme-name='{THEMES[theme]}']").wait_for(state="attached")
        self.page.locator("#jupyterlab-splash").wait_for(state="detached")

    def grab(self, slider: Locator) -> None:
        """Press the mouse on the handle of a slider. `page.mouse.up()` lets go of it."""
        slider.locator(".noUi-handle").hover()
        self.page.mouse.down()

    def drag(self, slider: Locator, fraction: float) -> None:
        """Move the mouse to a fraction of the slider's length."""
        track = slider.locator(".noUi-base").bounding_box()
        assert track is not None, "the slider is not on the page"
        self.page.mouse.move(track["x"] + fraction * track["width"], track["y"])

    def close(self) -> None:
        """Stop the kernel, and close the tab without saving."""
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        self.page.context.close()

    def _wait_for_kernel(self) -> None:
        self.page.wait_for_function(
            """() => window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus
                === "idle" && !document.querySelector("#jupyterlab-splash")""",
            polling=100,
        )

    def _wait_for_outputs(self) -> None:
        """A widget is drawn a moment after the cell that made it has finished."""
        self._wait_for_kernel()
        self.page.wait_for_function(
            """() => {
                const notebook = jupyterapp.shell.currentWidget.content;
                const isWidget = item => "application/vnd.jupyter.widget-view+json" in item.data;
                const areas = notebook.widgets.flatMap(cell => cell.outputArea ?? []);
                return areas.every(area => area.widgets.every((view, i) =>
                    !isWidget(area.model.get(i)) || view.node.querySelector(".jupyter-widgets")
                )) && [...notebook.node.querySelectorAll("img")].every(image => image.complete);
            }""",
            polling=100,
        )


@dataclass
class Lab:
    """A running JupyterLab."""

    address: str  # as the launcher prints it, with the token
    course: Path
    server: dict[str, Any]  # what Jupyter records about itself
    browser: Browser

    def open(self, path: Path | str | None = None, height: int = 1000) -> Notebook:
        """Open a notebook of the course, or without one, whatever the launcher's address opens."""
        page = self.browser.new_context(viewport={"width": 1280, "height": height}).new_page()
        page.set_default_timeout(1000 * PATIENCE)
        if path is None:
            page.goto(self.address)
        else:
            parts, name = urlsplit(self.address), quote(Path(path).as_posix())
            # `reset` forgets the tabs that were open before.
            query = f"{parts.query}&reset"
            page.goto(parts._replace(path=f"/lab/tree/{name}", query=query).geturl())
        return Notebook(page)


@contextmanager
def running_lab(folder_name: str = "course", draw_every_cell: bool = True) -> Iterator[Lab]:
    """Run `ldg-teach start` on a temporary folder, apart from the user's own Jupyter settings.

    Left to itself, JupyterLab draws a cell only while it is near the screen.
    """
    settings = NO_NEWS | (DRAW_EVERY_CELL if draw_every_cell else {})
    find_chromium()  # a missing browser should fail before the server starts
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        course, log = home / folder_name, home / "lab.log"
        with log.open("wb") as output:
            process = subprocess.Popen(
                [LDG_TEACH, "start", course, "--no-browser", "--port", "0"],
                env=os.environ | _private_jupyter(home, settings),
                stdin=subprocess.DEVNULL, stdout=output, stderr=output,
            )  # fmt: skip
        try:
            address = _printed_address(process, log)
            (record,) = (home / "runtime").glob("jpserver-*.json")
            with running_chromium() as browser:
                yield Lab(address, course, json.loads(record.read_bytes()), browser)
        finally:
            process.terminate()  # JupyterLab then stops its kernels
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _private_jupyter(home: Path, settings: dict[str, Any]) -> dict[str, str]:
    """Write Jupyter's settings under `home`, and return the environment that points to them."""
    files: dict[str, Any] = {f"config/{name}": content for name, content in CONFIG.items()}
    files |= {f"settings/@jupyterlab/{k}.jupyterlab-settings": v for k, v in settings.items()}
    for name, content in files.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(json.dumps(content))
    return {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
        "IPYTHONDIR": str(home / "ipython"),
        "OPENBLAS_NUM_THREADS": "1",  # one core, as on Binder
    }


def _printed_address(process: subprocess.Popen[bytes], log: Path) -> str:
    def address() -> str | None:
        if process.poll() is not None:
            raise RuntimeError("JupyterLab stopped as it started")
        found = re.search(r"(http://\S+\?token=[0-9a-f]+)\s", log.read_text(errors="replace"))
        return found[1] if found else None

    try:
        return wait_for(address, "JupyterLab", PATIENCE)
    except RuntimeError as error:
        said = log.read_text(errors="replace")
        raise RuntimeError(f"`ldg-teach start` printed no address:\n{said}") from error
