"""Sets Shelfdesk up in a virtual environment, and runs it.

    python3 packaging/run.py [ARGUMENTS]          the app; arguments go to `shelfdesk`
    python3 packaging/run.py --test [ARGUMENTS]   the tests; arguments go to pytest
    python3 packaging/run.py --bundle             builds the desktop bundle in dist/

Needs nothing but Python 3.11 or later, on Windows, macOS or Linux. It installs with uv if that is
there, as it is much quicker than pip. Its own messages go to standard error, so that `--json`
output stays clean.
"""

from __future__ import annotations

import ctypes
import hashlib
import io
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PINS = ROOT / "packaging" / "pins.txt"
OLDEST_PYTHON = (3, 11)
EXTRAS = {"--test": "dev", "--bundle": "bundle"}

# The Debian package of each library that Qt loads. It needs these even to draw without a screen...
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    # ...and these for a window under X11.
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
}
FONT_PACKAGE = "fonts-dejavu-core"


def say(message: str) -> None:
    """Print a message to standard error."""
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: object) -> bool:
    """Run a command with its output on standard error, and return whether it succeeded."""
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    return done.returncode == 0


def loads(library: str) -> bool:
    """Return whether this system can load the shared library."""
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_packages() -> list[str]:
    """Return the Debian packages that Qt needs and this system does not have."""
    missing = [package for library, package in QT_LIBRARIES.items() if not loads(library)]
    has_font = any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
    return missing if has_font else [*missing, FONT_PACKAGE]


def install_packages(packages: list[str]) -> bool:
    """Install Debian packages if run as root, or else say how. Return whether it installed them."""
    if not shutil.which("apt-get"):
        say(f"Install this system's equivalents of these Debian packages: {' '.join(packages)}")
        return False
    install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]
    if sys.platform != "win32" and os.geteuid() == 0:
        say(f"Installing system packages: {' '.join(packages)}")
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")  # if it fails, the old lists may still do
        if succeeds(*install):
            return True
    say("Some system packages are missing. This installs them:")
    say(f"  sudo sh -c 'apt-get update && apt-get install -y {' '.join(packages)}'")
    return False


def environment_python() -> Path:
    """Return the path of the virtual environment's Python."""
    return ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def make_environment() -> None:
    """Make a new, empty virtual environment, or exit with a message."""
    say(f"Making a virtual environment in {ENVIRONMENT}")
    if not succeeds(sys.executable, "-m", "venv", "--clear", "--without-pip", ENVIRONMENT):
        sys.exit("The virtual environment could not be made.")


def add_pip() -> None:
    """Put pip into the virtual environment, or exit with a message."""
    if any(environment_python().parent.glob("pip*")):
        return
    create = (sys.executable, "-m", "venv", ENVIRONMENT)
    if succeeds(*create):
        return
    # Debian ships the venv module without its installer.
    package = "python{}.{}-venv".format(*sys.version_info)
    if not (sys.platform == "linux" and install_packages([package]) and succeeds(*create)):
        sys.exit("pip could not be put into the virtual environment.")


def install_requirements(extra: str) -> None:
    """Install the project as editable, with uv or else with pip, or exit with a message."""
    # Relative paths, as pip gives a meaning to brackets and semicolons in a folder's name.
    project, pins = f".[{extra}]" if extra else ".", PINS.relative_to(ROOT)
    install = ("install", "--quiet", "--constraint", pins, "--editable", project)
    python, uv = environment_python(), shutil.which("uv")
    # uv does not read pip's settings, so pip may succeed where it fails.
    if uv and succeeds(uv, "pip", *install, "--python", python):
        return
    add_pip()
    if not succeeds(python, "-m", "pip", "--disable-pip-version-check", *install):
        sys.exit("The installation failed; pip's message above says why.")


def make_project_path_ascii() -> None:
    """Name this folder by a relative path in the environment's `.pth` file, if it is not ASCII.

    pip writes that file in UTF-8, but Python before 3.13 reads it in the Windows code page.
    """
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for path in ENVIRONMENT.glob(f"{pattern}/*shelfdesk*.pth"):
            if not path.read_bytes().isascii():
                path.write_text(os.path.relpath(ROOT, path.parent) + "\n", "ascii")


def install_project(extra: str) -> None:
    """Install Shelfdesk, unless the requirements, the Python and the folder are all unchanged."""
    declared = (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()
    requirements = hashlib.sha256(declared).hexdigest()
    home = f"{ROOT} {sys.version}"
    stamp = ENVIRONMENT / "shelfdesk-installed.txt"
    installed = stamp.read_text("utf-8").splitlines() if stamp.exists() else []
    make_project_path_ascii()  # or not even pip would start in an environment that has the fault
    if home not in installed or not environment_python().exists():
        make_environment()
        installed = []
    elif requirements in installed and (extra in installed or not extra):
        return
    say("Installing Shelfdesk. The first time takes a minute or two.")
    install_requirements(extra)
    make_project_path_ascii()
    # If either of these fails, the first use does the same work.
    succeeds(environment_python(), "-m", "compileall", "-q", "shelfdesk")
    succeeds(environment_python(), "-m", "shelfdesk.reslot.precompile")
    earlier = installed[2:] if requirements in installed else []
    stamp.write_text("\n".join([home, requirements, *earlier, extra]), "utf-8")


def main(arguments: list[str]) -> int:
    """Set up what is missing, run the app, the tests or the build, and return its exit status."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("Shelfdesk needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    if isinstance(sys.stderr, io.TextIOWrapper) and not sys.stderr.isatty():
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")  # as the app does
    mode = arguments[0] if arguments else ""
    # Without these packages the command line still works, so their absence stops nothing here.
    if sys.platform == "linux" and (missing := missing_packages()):
        install_packages(missing)
    install_project(EXTRAS.get(mode, ""))
    python = str(environment_python())
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the child to deal with
    if mode == "--test":
        return subprocess.run([python, "-m", "pytest", *arguments[1:]], cwd=ROOT).returncode
    if mode == "--bundle":
        return subprocess.run([python, ROOT / "packaging" / "bundle.py", *arguments[1:]]).returncode
    return subprocess.run([python, "-P", "-m", "shelfdesk", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
