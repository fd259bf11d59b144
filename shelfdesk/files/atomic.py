"""Saving so that a failure leaves the old file whole."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from shelfdesk.files.errors import FileError, system_cause


def check_writable(path: Path) -> None:
    """Refuse now what would fail at the end of a long job."""
    try:
        folder = path.resolve().parent
        if not folder.is_dir():
            raise FileError(path, f"cannot be saved: there is no folder {folder}")
        if path.is_dir():
            raise IsADirectoryError(errno.EISDIR, "")
        if not os.access(folder, os.W_OK):
            raise OSError(errno.EROFS, "")
        # Renaming would replace a read-only file without complaint.
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "")
    except OSError as error:
        raise FileError(path, f"cannot be saved: {system_cause(error)}") from error


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file, and put the new one in its place only when it is on the disk."""
    check_writable(path)
    target = path.resolve()  # a link keeps pointing at the file
    draft = target.with_name(f".shelfdesk-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            with contextlib.suppress(OSError):  # some network drives have no modes
                shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise FileError(path, f"cannot be saved: {system_cause(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
