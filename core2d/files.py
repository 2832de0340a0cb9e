"""Reading and writing whole files, with errors that say what to do."""

import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from core2d.errors import InkformError

MAX_BYTES = 100_000_000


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


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write all the files or none: each is complete under a temporary name before the first is renamed."""
    staged: list[tuple[Path, Path]] = []
    try:
        for path, content in contents.items():
            check_writable(path)
            with _writing(path):
                target = path.resolve()  # a link keeps pointing at the file
                temporary = target.with_name(f".inkform-{secrets.token_hex(8)}.tmp")
                with temporary.open("xb") as file:
                    staged.append((temporary, target))
                    file.write(content)
                    file.flush()
                    os.fsync(file.fileno())
                if target.exists():
                    temporary.chmod(target.stat().st_mode)
        for temporary, target in staged:
            with _writing(target):
                temporary.replace(target)
    finally:
        for temporary, _ in staged:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"cannot write it ({error.strerror})"
        raise InkformError(cause, "choose a writable folder with free space", path) from error
