import importlib.util
import os
import subprocess
import sys
import venv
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


@pytest.mark.parametrize(
    ("uv", "installers"), [("works", ["uv"]), ("fails", ["uv", "pip"]), ("missing", ["pip"])]
)
def test_pip_installs_what_uv_does_not(run_script, monkeypatch, uv, installers):
    used = []

    def run(*words):
        if "install" in words:
            used.append("uv" if words[0] == "uv" else words[2])
        return words[0] != "uv" or uv == "works"

    monkeypatch.setattr(run_script, "succeeds", run)
    monkeypatch.setattr(run_script.shutil, "which", lambda name: uv != "missing" and name)
    run_script.install_requirements("dev")
    assert used == installers


@pytest.mark.parametrize("folder", ["Jürgen", "Ángel Łódź/my plans"])
def test_the_project_is_found_from_a_folder_that_the_code_page_cannot_spell(
    run_script, monkeypatch, tmp_path, folder
):
    root = tmp_path / folder
    for name, path in (("ROOT", ""), ("ENVIRONMENT", ".venv"), ("PINS", "pins.txt")):
        monkeypatch.setattr(run_script, name, root / path)
    venv.create(root / ".venv", symlinks=os.name != "nt")
    for name in ("pyproject.toml", "pins.txt", "in_the_project.py"):
        (root / name).touch()

    def install_as_pip_does(*words):
        if "install" not in words:
            return True
        packages = next((root / ".venv").rglob("site-packages"))
        return (packages / "_editable_impl_shelfdesk.pth").write_text(str(root), "utf-8")

    monkeypatch.setattr(run_script, "succeeds", install_as_pip_does)
    run_script.install_project("")
    # As on Windows, file names are Unicode while the locale's encoding is not.
    done = subprocess.run(
        [run_script.environment_python(), "-P", "-c", "import in_the_project"],
        env=os.environ | {"LC_ALL": "C", "PYTHONUTF8": "1"},
        capture_output=True,
    )
    assert done.returncode == 0, done.stderr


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
