from collections.abc import Callable, Iterator
from contextlib import ExitStack

import pytest

from tests.support.rig import Rig
from tests.support.store import Store


@pytest.fixture
def rig(tmp_path_factory: pytest.TempPathFactory) -> Rig:
    return Rig(tmp_path_factory.mktemp("rig"))


@pytest.fixture
def start_store(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Callable[..., Store]]:
    with ExitStack() as stack:

        def start(*options: str, password: str | None = None) -> Store:
            store = Store(tmp_path_factory.mktemp("store"), options, password)
            stack.callback(store.kill)
            return store

        yield start
