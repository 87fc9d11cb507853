import os
import subprocess

import hypothesis
import pytest

os.environ["MPLBACKEND"] = "agg"
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def irf(tmp_path, monkeypatch):
    """Runs the program in a scratch folder, which becomes the current one."""
    program = os.path.abspath(os.environ["IRF_PROGRAM"])
    monkeypatch.chdir(tmp_path)

    def run(line):
        result = subprocess.run([program, *line.split()], capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    return run
