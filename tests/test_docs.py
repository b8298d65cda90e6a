"""Run what the README and the docs show.

A page's ```sh blocks that call curl or `ecfem solve`, `study` or `gamma` run in order, as one script, in a
folder with a copy of examples/. localhost:8000 stands for the test server. Every command must succeed.
To show a command without running it, such as one that fails on purpose, use a ```console block.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.processes import ECFEM, ROOT, environment

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^( *)```sh\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
TO_RUN = re.compile(r"\bcurl\s|\becfem (solve|study|gamma)\b")
NOT_TO_RUN = re.compile(
    r"\becfem (serve|worker|reproduce)\b|\b(pip|docker|git|pytest|sudo)\s|\./(run|test)\b"
)
SERVER = re.compile(r"(http://)?(localhost|127\.0\.0\.1):8000")
OTHER_ADDRESS = re.compile(r"\w+://\S+|[a-z][\w.-]*:\d{2,5}\b\S*|\b[\w.-]+\.[a-z]+/\S*")
PRELUDE = f"""set -euo pipefail
ecfem() {{ {shlex.join(ECFEM)} "$@"; }}
curl() {{ command curl --silent --show-error --fail-with-body --noproxy '*' "$@"; }}
"""


def script_of(page: Path) -> str:
    blocks = [block for _, block in BLOCK.findall(page.read_text(encoding="utf-8"))]
    return "".join(block for block in blocks if TO_RUN.search(block))


@pytest.mark.parametrize("page", [page for page in PAGES if script_of(page)], ids=lambda page: page.name)
def test_commands_run(page, server, tmp_path):
    script = script_of(page)
    stray = NOT_TO_RUN.search(script) or OTHER_ADDRESS.search(SERVER.sub("", script))
    assert not stray, f"Move {stray[0]!r} to a block of its own, or to a ```console block."
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    run = subprocess.run(
        ["bash", "-c", PRELUDE + SERVER.sub(server.url, script)],
        cwd=tmp_path,
        env=environment({"PATH": path, "PYTHONPATH": str(ROOT)}),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    assert run.returncode == 0, f"{run.stdout[-2000:]}\n{run.stderr}"
    assert not re.search(r'"status": ?"failed"', run.stdout)


def test_the_tutorial_is_among_the_pages_that_run():
    assert "ecfem solve" in script_of(ROOT / "docs/tutorial.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
