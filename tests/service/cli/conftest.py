import io
import json
import sys
from typing import NamedTuple

import pytest

from service.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def document(self):
        assert self.status == 0, self.err
        return json.loads(self.out)

    @property
    def refusal(self):
        """The one line that a mistake gets."""
        assert self.status != 0
        assert self.out == ""
        assert self.err.startswith("Error: ")
        assert self.err.count("\n") == 1
        return self.err

    def row(self, label):
        """The words after the label, on the one line that starts with it."""
        [line] = [line for line in map(str.strip, self.out.splitlines()) if line.startswith(label)]
        return line.removeprefix(label).split()


@pytest.fixture
def ecfem(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ECFEM_API_KEY", raising=False)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "argv", ["ecfem", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        with pytest.raises(SystemExit) as stop:
            main()
        return Run(stop.value.code or 0, *capsys.readouterr())

    return run
