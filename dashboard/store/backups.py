"""Backs up a data folder to one archive and restores it, while a server may be using it."""

import json
import os
import re
import secrets
import shutil
import sqlite3
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dashboard.errors import InputError
from dashboard.store.catalogue import Catalogue
from dashboard.store.database import copy_database, run
from dashboard.store.folders import link_file, link_files
from dashboard.store.links import Links
from dashboard.store.store import AUDIT, CATALOGUE, Store, versions_in_use

_MEMBER = re.compile(rf"{CATALOGUE}|{AUDIT}|datasets/[0-9a-f]+/\w[\w.]*")
_ATTEMPTS = 5


def back_up(home: Path, target: Path) -> int:
    """Writes the data folder to a tar archive, and returns the number of datasets."""
    if not (home / CATALOGUE).exists():
        raise InputError(f"{home} (SHEETLENS_HOME) is not a data folder.")
    if target.exists():
        raise InputError(f"{target} already exists.")
    with _staging(home, f"write {target}") as staged:
        count = _copy_consistently(home, staged)
        if (home / AUDIT).exists():
            shutil.copyfile(home / AUDIT, staged / AUDIT)
        with tempfile.NamedTemporaryFile(dir=target.parent, prefix=".partial-") as partial:
            with tarfile.open(fileobj=partial, mode="w") as archive:
                for path in sorted(filter(Path.is_file, staged.rglob("*"))):
                    archive.add(path, path.relative_to(staged).as_posix())
            partial.flush()
            os.fsync(partial.fileno())
            try:
                os.link(partial.name, target)
            except OSError:
                shutil.copy(partial.name, target)
    return count


def _copy_consistently(home: Path, staged: Path) -> int:
    """Copies the catalogue and the folders that it names, and returns the number of datasets.

    It retries, because a folder may be replaced after the catalogue has been copied.
    """
    for _ in range(_ATTEMPTS):
        shutil.rmtree(staged / "datasets", ignore_errors=True)
        copy_database(home / CATALOGUE, staged / CATALOGUE)
        count, versions = _contents(staged / CATALOGUE)
        try:
            for version in versions:
                link_files(home / "datasets" / version, staged / "datasets" / version)
        except FileNotFoundError:
            continue
        if versions <= _contents(home / CATALOGUE)[1]:
            return count
    raise InputError("Files are missing from the data folder, or keep being replaced. Try again.")


def _contents(path: Path) -> tuple[int, set[str]]:
    """A catalogue's number of datasets, and their folders. It reads a copy, which may migrate."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix="staging-") as folder:
        copy_database(path, copy := Path(folder) / CATALOGUE)
        catalogue = Catalogue(copy)
        return len(catalogue.all()), versions_in_use(catalogue, Links(copy))


def restore(home: Path, source: Path, replace: bool) -> int:
    """Restores a backup and returns the number of datasets.

    The catalogue changes last, in one transaction.
    """
    if Store(home).datasets() and not replace:
        raise InputError(f"{home} holds datasets. Add --replace to put the backup in their place.")
    with _staging(home, f"restore {source}") as staged:
        _unpack(source, staged)
        catalogue = Catalogue(staged / CATALOGUE)
        versions = versions_in_use(catalogue, Links(staged / CATALOGUE))
        if not all((staged / "datasets" / version / "original").exists() for version in versions):
            raise InputError(f"Cannot restore {source}: it is cut short.")
        for version in versions:
            # Under a new name, so that no worker takes what it remembers for the restored data.
            fresh = secrets.token_hex(12)
            (staged / "datasets" / version).rename(home / "datasets" / fresh)
            old, new = (f'"version":{json.dumps(name)}' for name in (version, fresh))
            for table in ("datasets", "links"):
                run(
                    staged / CATALOGUE,
                    f"UPDATE {table} SET document = replace(document, ?, ?)",
                    old,
                    new,
                )
        if (staged / AUDIT).exists() and not (home / AUDIT).exists():
            (staged / AUDIT).rename(home / AUDIT)
        copy_database(staged / CATALOGUE, home / CATALOGUE)
        return len(catalogue.all())


def _unpack(source: Path, staged: Path) -> None:
    with tarfile.open(source) as archive:
        for member in archive:
            content = archive.extractfile(member) if _MEMBER.fullmatch(member.name) else None
            if content is None:
                raise InputError(f"{source} is not a backup of Sheetlens.")
            (staged / member.name).parent.mkdir(parents=True, exist_ok=True)
            if member.islnk() and _MEMBER.fullmatch(member.linkname):
                link_file(staged / member.linkname, staged / member.name)
                continue
            with (staged / member.name).open("xb") as file:
                shutil.copyfileobj(content, file)
                file.flush()
                os.fsync(file.fileno())
    if not (staged / CATALOGUE).exists():
        raise InputError(f"{source} is not a backup of Sheetlens.")


@contextmanager
def _staging(home: Path, doing: str) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(dir=home, prefix="staging-") as folder:
            yield Path(folder)
    except (OSError, sqlite3.Error, tarfile.TarError) as error:
        cause = getattr(error, "strerror", None) or str(error).partition(":")[0]
        raise InputError(f"Cannot {doing}: {cause}.") from None
