"""The wheel, the Dockerfile and the Compose file."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from tests.support.processes import ROOT, environment
from tests.support.rig import SMALL, assert_solved
from tests.support.tools import tool


def test_hadolint_has_no_complaint():
    run = subprocess.run([tool("hadolint"), "Dockerfile"], capture_output=True, text=True, cwd=ROOT)
    assert (run.returncode, run.stdout) == (0, "")


def test_compose_publishes_on_loopback_only_and_lets_the_workers_scale():
    listing = [tool("docker-compose"), "config", "--format", "json"]
    services = json.loads(subprocess.check_output(listing, cwd=ROOT, env=environment()))["services"]
    published = {name: [port["host_ip"] for port in s.get("ports", [])] for name, s in services.items()}
    assert published == {"api": ["127.0.0.1"], "worker": [], "redis": []}
    assert "container_name" not in services["worker"]
    assert [volume["type"] for volume in services["redis"]["volumes"]] == ["volume"]


def test_a_wheel_installed_outside_the_checkout_does_the_main_job(start_server, tmp_path):
    """It is built from the files that the Dockerfile sees, and borrows only our dependencies."""
    source = tmp_path / "source"
    source.mkdir()
    for name in (line[1:] for line in (ROOT / ".dockerignore").read_text().split() if line.startswith("!")):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source], check=True)
    shutil.rmtree(source)

    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    python = home / "bin" / "python"
    subprocess.run([*pip, "--python", python, "install", "--no-deps", *tmp_path.glob("*.whl")], check=True)
    # A folder named in a .pth file is searched, but its own .pth files, the editable install's, are not run.
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(home)}))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    where = subprocess.check_output(
        [python, "-c", "import worker; print(worker.__file__)"], cwd=home, text=True
    )
    assert Path(where.strip()).is_relative_to(packages)

    server = start_server(program=[str(home / "bin" / "ecfem")], cwd=home)
    assert_solved(server.run(SMALL))
    assert server.http.get("/v1/gamma?angle=270deg&degree=2").json()["source"] == "table"
    assert server.http.get("/").status_code == 200
