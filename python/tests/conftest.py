import json
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pytest

import efgc


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def kuhn():
    return efgc.load("kuhn")


@pytest.fixture(scope="session")
def leduc():
    return efgc.load("leduc", ranks=3, bets=[2, 4])


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def command():
    """Runs the efgc command that came with the package, for its JSON or its complaint."""

    def run(*arguments):
        done = subprocess.run([Path(sysconfig.get_path("scripts"), "efgc"), *arguments, "--json"], capture_output=True, text=True)
        return json.loads(done.stdout) if done.stdout else done.stderr

    return run


@pytest.fixture(scope="session")
def script():
    """Runs code in an interpreter of its own, which must end well."""

    def run(code):
        done = subprocess.run([sys.executable, "-c", textwrap.dedent(code)], capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done

    return run
