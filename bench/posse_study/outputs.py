"""How every command writes a file: whole or not at all, and over nothing but its own kind."""

import contextlib
import fcntl
import os
import re
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Iterable, Iterator

from .programs import StudyError

HEAD_BYTES = 1 << 16


@dataclass(frozen=True)
class Kind:
    """A kind of output, which is known by a pattern for its first bytes."""

    name: str
    pattern: bytes

    def is_in(self, path: Path) -> bool:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return bool(re.match(self.pattern, file.read(HEAD_BYTES), re.DOTALL))

    def check(self, path: Path, inputs: Iterable[Path | str] = ()) -> None:
        """To be called before the work. Raises a StudyError if `path` may not be written."""
        if path.is_file() and any(path.samefile(source) for source in inputs):
            raise StudyError(f"{path} is an input of this command; choose another output")
        if not _is_stream(path):
            self._check_old(path)
            with _draft(path):
                pass

    def write(self, path: Path, content: str | bytes) -> None:
        data = content if isinstance(content, bytes) else content.encode(errors="backslashreplace")
        assert re.match(self.pattern, data[:HEAD_BYTES], re.DOTALL), "a rerun must know this file"
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
            return
        self._check_old(path)
        with _draft(path) as draft:
            if path.exists():
                os.fchmod(draft.fileno(), stat.S_IMODE(path.stat().st_mode))
            draft.write(data)
            draft.flush()
            os.fsync(draft.fileno())
            os.replace(draft.name, os.path.realpath(path))

    def _check_old(self, path: Path) -> None:
        if not path.exists():
            return
        if path.is_dir() or (path.stat().st_size > 0 and not self.is_in(path)):
            raise StudyError(f"{path} exists and is not {self.name}; move it away, or choose "
                             "another output")
        if not os.access(path, os.W_OK):
            raise StudyError(f"{path} is write-protected; choose another output")


# A plot names its maker. A PDF does so only at its end, so it also opens with a comment of its own:
# "Posse" with the high bits set, as PDF asks of that comment. Earlier versions' PNGs have no name,
# and are known by their size of 620 by 420 pixels.
PLOT_MAKER = "posse-study"
PDF_MARK = b"%\xd0\xef\xf3\xf3\xe5"
PLOT_KINDS = {ending: Kind("an earlier plot", pattern) for ending, pattern in {
    "png": rb"\x89PNG.{8}IHDR(\0\0\x02\x6c\0\0\x01\xa4|.{0,99}tEXtSoftware\0%b)"
           % PLOT_MAKER.encode(),
    "pdf": rb"%PDF-[\d.]+\n" + PDF_MARK,
    "svg": rb"<\?xml .{0,2000}<dc:title>%b</dc:title>" % PLOT_MAKER.encode()}.items()}


def _is_stream(path: Path) -> bool:
    """A pipe, a device, or an open descriptor, whatever file that has."""
    return (bool(re.match(r"/dev/(std\w+$|fd/)|/proc/", str(path)))
            or (path.exists() and not path.is_file() and not path.is_dir()))


def _holds_its_name(file: BinaryIO) -> bool:
    try:
        return os.path.samestat(os.fstat(file.fileno()), os.lstat(file.name))
    except FileNotFoundError:
        return False


@contextlib.contextmanager
def _draft(path: Path) -> Iterator[BinaryIO]:
    """An empty file beside `path`, which is removed unless it has been renamed.

    It has the same name in every process, so what a kill leaves goes with the next write or check.
    A lock makes the processes take turns."""
    target = Path(os.path.realpath(path))
    name = target.with_name(f".{target.name}.posse-tmp")
    try:
        while True:
            with open(name, "ab", opener=lambda name, flags: os.open(
                    name, flags | os.O_NOFOLLOW, 0o666)) as draft:
                with contextlib.suppress(OSError):  # some cluster file systems have no locks
                    fcntl.flock(draft, fcntl.LOCK_EX)
                if not _holds_its_name(draft):
                    continue
                try:
                    draft.truncate(0)
                    yield draft
                    return
                finally:
                    if _holds_its_name(draft):
                        name.unlink()
    except OSError as error:
        raise StudyError(f"{path}: cannot write: {error.strerror}") from error
