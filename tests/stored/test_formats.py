"""What an earlier release left in the store still opens, through a real store and the routes.

A failure here means that a change breaks users' data: read the old format too, rather than record it again.
"""

import io
import json
from pathlib import Path

import numpy as np
import pytest

import solver
from service.api.documents import Job
from tests.stored.snapshot import GAMMA, POINT, REPLAY, SOLVE, restore
from tests.support.rig import L_SHAPE_INTEGRAL, assert_solved
from tests.support.server import Server
from worker.store import keys
from worker.store.records import FORMAT

HERE = Path(__file__).parent


@pytest.fixture(scope="module", params=sorted(HERE.glob("format-*")), ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture(scope="module")
def ids(folder):
    return json.loads((folder / "jobs.json").read_text())


@pytest.fixture(scope="module")
def server(folder, tmp_path_factory):
    started = Server(tmp_path_factory.mktemp("server"))
    try:
        with started.store() as store:
            restore(folder, store)
        yield started
    finally:
        started.stop()


def test_the_current_format_has_a_sample():
    assert (HERE / f"format-{FORMAT}" / "keys.json").exists()


@pytest.mark.parametrize("kind", ["solve", "study", "gamma-study", "gamma", "fan-gamma"])
def test_a_result_still_fits_the_specification(server, ids, kind):
    job = Job.model_validate(server.job(ids[kind]))
    assert (job.kind, job.status) == (kind, "successful")
    assert job.result.model_dump(mode="json", exclude_unset=True) == server.job(ids[kind])["result"]


def test_a_failure_and_a_dismissal(server, ids):
    assert Job.model_validate(server.job(ids["failed"])).error.errors[0].pointer == "/rhs"
    assert server.job(ids["dismissed"])["status"] == "dismissed"


@pytest.mark.parametrize(("name", "attempts"), [("waiting", 1), ("running", 2)])
def test_an_unfinished_job_is_finished(server, ids, name, attempts):
    job = server.ended(ids[name])
    assert_solved(job)
    assert job["attempts"] == attempts


def test_the_solution_gives_the_values_that_it_gave_when_it_was_stored(server, ids):
    job = server.job(ids["solve"])
    assert job["result"]["integral"] == pytest.approx(L_SHAPE_INTEGRAL, rel=1e-2)
    probes = server.http.post(job["links"]["probes"], json={"points": [POINT]}).json()
    assert probes["values"] == pytest.approx(job["result"]["values"], rel=1e-12)
    assert probes["gradients"][0] == pytest.approx(job["result"]["gradients"][0], rel=1e-10)
    with np.load(io.BytesIO(server.http.get(job["links"]["npz"]).content)) as arrays:
        assert len(arrays["u"]) == job["result"]["dofs"]


@pytest.mark.parametrize("kind", ["study", "gamma-study"])
def test_a_studys_table(server, ids, kind):
    _, *rows = server.http.get(f"/v1/jobs/{ids[kind]}/table.csv").text.splitlines()
    assert [row.partition(",")[0] for row in rows[:3]] == ["3", "4", "5"]


def test_an_idempotency_key_still_finds_its_job(server, ids):
    assert server.http.post("/v1/solves", json=SOLVE, headers=REPLAY).json()["id"] == ids["solve"]


def test_a_cached_gamma(server, ids):
    with server.store() as store:  # a newer algorithm misses on purpose, which is not what is tested here
        [stored] = store.keys(keys.gamma("*:503/2deg:*"))
        store.rename(stored, keys.gamma(solver.GammaKey.of(solver.GammaQuery.model_validate(GAMMA)).name))
    reply = server.http.get("/v1/gamma", params=GAMMA).json()
    assert (reply["source"], reply["gamma"]) == ("cache", server.job(ids["gamma"])["result"]["gamma"])


def test_the_counters_go_on(server):
    assert server.metric("ecfem_job_failures_total", code="invalid-input") == 1
    assert server.metric("ecfem_job_duration_seconds_count", kind="study") == 1
