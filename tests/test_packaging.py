import importlib.util
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.fixture
def run_script(monkeypatch):
    """`run.py`, on a Debian whose commands are only noted."""
    spec = importlib.util.spec_from_file_location("run", ROOT / "packaging" / "run.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    script.commands = []
    monkeypatch.setattr(script, "succeeds", lambda *words: script.commands.append(words) or True)
    monkeypatch.setattr(script.shutil, "which", lambda name: name)
    monkeypatch.setattr(script, "loads", lambda library: library != "libEGL.so.1")
    monkeypatch.setenv("DEBIAN_FRONTEND", "")
    return script


@pytest.mark.skipif(sys.platform != "linux", reason="about Debian")
def test_root_installs_missing_libraries_and_others_get_the_command(
    run_script, monkeypatch, capsys
):
    missing = run_script.missing_packages()
    assert "libegl1" in missing
    assert "libgl1" not in missing
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    assert not run_script.install_packages(missing)
    assert run_script.commands == []
    assert "apt-get install -y libegl1" in capsys.readouterr().err
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    assert run_script.install_packages(missing)
    assert {"apt-get", "install", "libegl1"} <= set(run_script.commands[-1])


def test_the_wheel_runs_from_another_folder_with_its_resources(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path)
    script = "from shelfdesk.bundled import resource; print(resource())"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    inside = Path(done.stdout.strip())
    assert inside.samefile(tmp_path / "shelfdesk" / "resources")
    shipped = {path.relative_to(inside) for path in inside.rglob("*")}
    assert shipped == {
        path.relative_to(ROOT / "resources") for path in (ROOT / "resources").rglob("*")
    }
