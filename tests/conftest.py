"""Fixtures that start real servers."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from typing import Any

import pytest

from tests.support.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Server]:
    """One server with the default limits, for tests that do it no harm."""
    shared = Server(tmp_path_factory.mktemp("server"))
    yield shared
    shared.stop()


@pytest.fixture
def start_server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Callable[..., Server]]:
    """`start_server(*flags, env={...})` starts a server that is stopped after the test."""
    with ExitStack() as stack:

        def start(*flags: str, **options: Any) -> Server:
            started = Server(tmp_path_factory.mktemp("server"), *flags, **options)
            stack.callback(lambda: print(started.log))  # shown if the test fails
            stack.callback(started.stop)
            return started

        yield start
