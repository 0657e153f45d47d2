"""The SQLite file that keeps every batch's counts."""

import sqlite3
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from nearcap.montecarlo.counts import Counts
from nearcap.montecarlo.errors import SimulationError
from nearcap.montecarlo.identity import Identity

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"NCAP")
_SCHEMA = [
    "CREATE TABLE points (key TEXT PRIMARY KEY, definition TEXT, seed TEXT, fingerprint TEXT)",
    "CREATE TABLE batches (key TEXT, number INTEGER, counts BLOB, PRIMARY KEY (key, number))",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {FORMAT_VERSION}",
]
_LOCK_WAIT_SECONDS = 60
_SECONDS_BETWEEN_WRITES = 0.25  # a commit waits for the disk, so quick batches share one

# Checking a store reads all of it. So a file is trusted while it stays as this process left it.
_left_sound: dict[Path, tuple[int, int]] = {}


class StoredPoint(NamedTuple):
    """A row of the table `points`, with the number and the bytes of its batches."""

    key: str
    definition: str
    fingerprint: str
    batches: int
    size: int


def _counts(stored: object) -> Counts:
    if not isinstance(stored, bytes):
        raise sqlite3.DatabaseError(f"a batch holds {type(stored).__name__} in place of bytes")
    try:
        return Counts.from_bytes(stored)
    except (zlib.error, ValueError) as error:
        raise sqlite3.DatabaseError(str(error)) from None


class Store:
    """Several processes may share one file. It has no write-ahead log, which NFS cannot hold."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._unwritten: list[tuple[Identity, int, Counts]] = []
        self._last_write = 0.0
        self._is_damaged = self._was_opened = False
        with self._explained():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, timeout=_LOCK_WAIT_SECONDS, isolation_level=None)
            try:
                self._open()
            except BaseException:
                self._database.close()
                raise
        self._was_opened = True

    def _open(self) -> None:
        if self._is_empty():
            with self._transaction():
                for statement in _SCHEMA if self._is_empty() else []:  # another run may be first
                    self._database.execute(statement)
        if self._one("PRAGMA application_id") != _APPLICATION_ID:
            raise SimulationError(
                f"{self._path} is not a store of nearcap, and was left as it is; "
                "move it away or choose another cache folder"
            )
        if (version := self._one("PRAGMA user_version")) != FORMAT_VERSION:
            raise SimulationError(
                f"the store {self._path} has format {version}, and this nearcap reads format "
                f"{FORMAT_VERSION}; upgrade nearcap or choose another cache folder"
            )
        is_trusted = _left_sound.pop(self._path, None) == self._stamp()
        if not is_trusted and (finding := self._one("PRAGMA quick_check(1)")) != "ok":
            raise sqlite3.DatabaseError(" ".join(str(finding).split()))

    def _stamp(self) -> tuple[int, int]:
        status = self._path.stat()
        return status.st_size, status.st_mtime_ns

    def _is_empty(self) -> bool:
        return not self._one("SELECT count(*) FROM sqlite_master")

    def _one(self, query: str) -> object:
        return self._database.execute(query).fetchone()[0]

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._database:
            self._database.execute("BEGIN IMMEDIATE")
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.OperationalError, OSError) as error:
            is_moved = getattr(error, "sqlite_errorname", "") == "SQLITE_READONLY_DBMOVED"
            if is_moved or (self._was_opened and not self._path.exists()):
                raise SimulationError(
                    f"the store {self._path} was removed during the run, with the counts that it "
                    "held; run again to simulate them anew"
                ) from None
            raise SimulationError(
                f"cannot use the store {self._path}: {error}. What it holds is kept; fix that, "
                "or choose another cache folder, and run again"
            ) from None
        except (sqlite3.ProgrammingError, sqlite3.InterfaceError):  # a bug, and no damage
            raise
        except sqlite3.DatabaseError as error:
            self._is_damaged = True
            raise SimulationError(
                f"the store {self._path} is damaged ({error}) and was left as it is; "
                "move it away or choose another cache folder"
            ) from None

    def get(self, identity: Identity, index: int) -> Counts | None:
        """The counts of one batch, if they are stored."""
        query = "SELECT counts FROM batches WHERE key = ? AND number = ?"
        with self._explained():
            rows = self._database.execute(query, (identity.key, index)).fetchall()
            return _counts(rows[0][0]) if rows else None

    def put(self, identity: Identity, index: int, counts: Counts) -> None:
        """Keep a batch. It reaches the disk with the next `flush`."""
        if identity.key is not None:
            self._unwritten.append((identity, index, counts))

    def flush(self, force: bool = False) -> None:
        """Write the waiting batches, unless the last write was a moment ago."""
        is_due = force or time.monotonic() - self._last_write > _SECONDS_BETWEEN_WRITES
        if not (self._unwritten and is_due):
            return
        batches, self._unwritten = self._unwritten, []
        with self._explained(), self._transaction():
            for identity, index, counts in batches:
                point = identity.key, identity.definition, str(identity.seed), identity.fingerprint
                batch = identity.key, index, counts.to_bytes()
                self._database.execute("INSERT OR IGNORE INTO points VALUES (?, ?, ?, ?)", point)
                self._database.execute("INSERT OR IGNORE INTO batches VALUES (?, ?, ?)", batch)
        self._last_write = time.monotonic()

    def points(self) -> list[StoredPoint]:
        """Every point that has counts."""
        query = (
            "SELECT key, definition, fingerprint, count(*), sum(length(counts)) "
            "FROM points JOIN batches USING (key) GROUP BY key"
        )
        with self._explained():
            return [StoredPoint(*row) for row in self._database.execute(query)]

    def remove(self, points: list[StoredPoint]) -> None:
        """Delete these points, and give their room back to the disk."""
        keys = [(point.key,) for point in points]
        with self._explained():
            with self._transaction():
                self._database.executemany("DELETE FROM batches WHERE key = ?", keys)
                self._database.executemany("DELETE FROM points WHERE key = ?", keys)
            if self._one("PRAGMA freelist_count"):
                self._database.execute("VACUUM")

    def close(self) -> None:
        """Write what is left and close the file."""
        try:
            if not self._is_damaged:
                self.flush(force=True)
                with suppress(OSError):
                    _left_sound[self._path] = self._stamp()
        finally:
            self._database.close()
