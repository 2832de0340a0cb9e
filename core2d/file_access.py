"""Reading and writing whole files, with errors that say what to do."""

import errno
import os
import secrets
import shutil
import time
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

from core2d.errors import InkformError

MAX_BYTES = 100_000_000
_IN_USE = (5, 32, 33, 1224)  # Windows: access denied, sharing violation, lock violation, mapped by another program
_RETRY_SECONDS = (0.05, 0.1, 0.2)  # virus scanners and indexers hold a file for a moment
_NAMES_TRIED = 20  # in a folder, to find one with letters in it


def read_file(path: Path) -> bytes:
    """The content of a file of at most `MAX_BYTES`."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InkformError(f"cannot read it ({error.strerror})", "check the path", path) from error
    if len(content) > MAX_BYTES:
        raise InkformError(f"the file is over {MAX_BYTES // 10**6} MB", "split or simplify the drawing", path)
    return content


def check_writable(path: Path) -> None:
    """Refuse a path that plainly cannot take a file, before work is spent on its content."""
    with _writing(path):
        if not path.parent.is_dir():
            raise InkformError("its folder does not exist", "create the folder or choose another", path)
        if path.exists() and not path.is_file():
            raise InkformError("it is a folder or a device, not a file", "choose another name", path)
        if path.exists() and not os.access(path, os.W_OK):
            raise InkformError("the file is read-only", "make it writable or choose another name", path)


def file_identity(path: Path) -> str:
    """The same for all paths that lead to one file, whether or not it exists yet.

    The usual disks of Windows and macOS ignore case, and those of macOS also how an accent is encoded.
    """
    target = path.resolve()
    return unicodedata.normalize("NFC", str(target)).casefold() if _ignores_case(target.parent) else str(target)


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write all the files or none.

    Each is complete under a temporary name before the first is renamed. If a rename fails, as it does on Windows
    for a file that is open in another program, the earlier ones are undone.
    """
    staged: dict[Path, Path] = {}
    backups: dict[Path, Path] = {}
    replaced: list[Path] = []
    try:
        for path, content in contents.items():
            check_writable(path)
            with _writing(path):
                target = path.resolve()  # a link keeps pointing at the file
                if target in staged:
                    continue
                staged[target] = _temporary_beside(target)
                with staged[target].open("xb") as file:
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
                if target.exists():
                    staged[target].chmod(target.stat().st_mode)
        for target in filter(Path.exists, list(staged)[:-1]):  # after the last, nothing can fail
            with _writing(target):
                _duplicate(target, backups.setdefault(target, _temporary_beside(target)))
        for target, temporary in staged.items():
            with _writing(target):
                _rename(temporary, target)
            replaced.append(target)
    finally:
        for target in replaced if len(replaced) < len(staged) else ():
            with suppress(OSError):  # a backup that cannot be put back is at least not deleted
                if target in backups:
                    _rename(backups.pop(target), target)
                else:
                    target.unlink()
        for temporary in (*staged.values(), *backups.values()):
            with suppress(OSError):
                temporary.unlink()


def _ignores_case(folder: Path) -> bool:
    """Whether a name in the folder, or else the folder's own, is also found with its case swapped."""
    with suppress(OSError):
        for path in (*islice(folder.iterdir(), _NAMES_TRIED), folder, *folder.parents):
            if path.name.isascii() and path.name != path.name.swapcase() and path.exists():
                other = path.with_name(path.name.swapcase())
                return other.exists() and other.samefile(path)
    return False


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".inkform-{secrets.token_hex(8)}.tmp")


def _duplicate(file: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(file)
    except OSError:  # memory sticks and some shared folders have no links
        shutil.copy2(file, copy)


def _rename(temporary: Path, target: Path) -> None:
    for seconds in _RETRY_SECONDS:
        try:
            temporary.replace(target)
            return
        except OSError as error:
            if not _is_in_use(error):
                raise
        time.sleep(seconds)
    temporary.replace(target)


def _is_in_use(error: OSError) -> bool:
    return getattr(error, "winerror", None) in _IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if _is_in_use(error) and os.path.lexists(path):
            cause, remedy = "it is open in another program", "close it there, or choose another name"
        else:
            cause, remedy = f"cannot write it ({error.strerror})", "choose a writable folder with free space"
        raise InkformError(cause, remedy, path) from error
