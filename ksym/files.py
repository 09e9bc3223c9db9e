"""Reading users' files within the size limit, and writing files whole or not at all."""

import codecs
import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from ksym.errors import MAX_FILE_BYTES, InputError, quoted

PathLike = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def input_file(name: PathLike) -> Path:
    """The path of a readable file that is within the size limit, unpacked if it is a workbook."""
    import zipfile

    path = Path(name)
    try:
        if not path.is_file():
            raise InputError(f"{path}: {'this is not a file' if path.exists() else 'no such file'}")
        with path.open("rb") as stream:
            packed = stream.read(4) == b"PK\x03\x04"
        size = path.stat().st_size
        if packed and size <= MAX_FILE_BYTES:
            with zipfile.ZipFile(path) as archive:
                size = sum(member.file_size for member in archive.infolist())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise InputError(f"{path} is a damaged workbook or archive") from None
    if size > MAX_FILE_BYTES:
        raise InputError(f"{path} is past the limit of {MAX_FILE_BYTES // 10**6} MB, unpacked")
    return path


def text_encoding(path: Path, stated: str | None = None, advice: str = "name its encoding with --encoding") -> str:
    """The encoding that decodes the whole file: as stated, else by its mark, else UTF-8, else cp1252."""
    with path.open("rb") as stream:
        head = stream.read(4096)
    marked = [encoding for mark, encoding in _MARKS if head.startswith(mark)]
    if stated:
        try:
            "a".encode(stated)
        except (LookupError, ValueError):
            raise InputError(f"unknown encoding {quoted(stated)}") from None
        candidates = ["utf-8-sig" if codecs.lookup(stated).name == "utf-8" else stated]
    elif marked:
        candidates = marked[:1]
    elif head.count(0) > len(head) / 4:
        candidates = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        candidates = ["utf-8", "cp1252"]
    for encoding in candidates:
        if _decodes(path, encoding):
            return encoding
    raise InputError(f"this is not {' or '.join(candidates)} text; {advice}")


def _decodes(path: Path, encoding: str) -> bool:
    try:
        with path.open(encoding=encoding) as stream:
            while block := stream.read(1 << 20):
                if "\0" in block:
                    return False
    except UnicodeError:
        return False
    return True


def output_format(name: PathLike, formats: Collection[str]) -> str:
    """The extension of a file to be written, checked before any work is spent on its contents."""
    path = Path(name)
    extension = path.suffix.lower().removeprefix(".")
    if extension not in formats:
        endings = ", ".join(f".{ending}" for ending in formats)
        raise InputError(f"cannot tell the format of {quoted(path.name)}; end its name with one of {endings}")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: the folder {path.parent} does not exist")
    if os.path.isdir(path):
        raise InputError(f"cannot write {path}: it is a folder")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise InputError(f"cannot write {path}: it is read-only")
    return extension


def refuse_overwriting(source: PathLike, output: PathLike | None) -> None:
    """A report must never replace the file that it is about."""
    if output and os.path.exists(output) and os.path.exists(source) and os.path.samefile(source, output):
        raise InputError(f"writing {output} would overwrite the input; choose another name")


@contextmanager
def replacing(name: PathLike) -> Iterator[Path]:
    """Yield a scratch path that takes the file's place only if the block finishes."""
    target = Path(os.path.realpath(name))
    # A device or a pipe is written in place: renaming over it would destroy it.
    special = os.path.exists(target) and not os.path.isfile(target)
    scratch = target if special else target.with_name(f".ksym-{os.urandom(6).hex()}{target.suffix}")
    try:
        yield scratch
        if not special:
            if target.exists():
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
    except OSError as error:
        hint = " (is it open in another program?)" if isinstance(error, PermissionError) else ""
        raise InputError(f"cannot write {name}: {error.strerror or error}{hint}") from None
    finally:
        if not special and os.path.exists(scratch):
            scratch.unlink()


def write_file(name: PathLike, content: str | bytes) -> None:
    with replacing(name) as scratch:
        scratch.write_bytes(content.encode("utf-8", "replace") if isinstance(content, str) else content)
