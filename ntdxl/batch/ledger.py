"""What earlier runs wrote into a folder: to go on where they stopped, and to spare users' own files."""

import hashlib
import json
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ntdxl._errors import InputError
from ntdxl._files import PARTIAL_SUFFIX, explain_write_failure, refuse_if_open, write_bytes

_LEDGER = ".ntdxl-batch.jsonl"


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class Origin(NamedTuple):
    """What a batch is made from: the names of its model and of its two files."""

    model: str
    source: str
    rows: str

    def __str__(self) -> str:
        return f"{self.source} and {self.rows}"


class Ledger:
    def __init__(self, folder: Path, origin: Origin, *, force: bool) -> None:
        self.folder, self._force, self._path = folder, force, folder / _LEDGER
        self._origin = origin
        self._recorded: Origin | None = None
        self._written: dict[str, dict[str, list[Any]]] = {}
        """By file and then by the digest of its content: the key and findings that it was made with."""
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Give -o the name of a folder.")
        with suppress(OSError):
            for line in self._path.read_bytes().splitlines():
                with suppress(ValueError, TypeError):  # A killed run may leave half a line.
                    self._read(json.loads(line))
            for partial in folder.glob(f".*{PARTIAL_SUFFIX}"):
                partial.unlink()

    def _read(self, entry: Any) -> None:
        if isinstance(entry, dict):
            self._recorded = Origin(**entry)
        else:
            name, content, key, findings = entry
            self._written.setdefault(name, {})[content] = [key, findings]

    def check_origin(self, results: Collection[str]) -> list[str]:
        """Refuse a folder that holds another model's batch. Gives a warning for one from other files."""
        earlier = self._recorded
        if self._force or not self.others(set()):
            return []
        is_foreign = earlier.model != self._origin.model if earlier else self._has_results_beyond(results)
        if is_foreign:
            of = f"a batch of {earlier.model}" if earlier else "another model's batch"
            raise InputError(
                f"{self.folder} holds {of}, and one of {self._origin.model} would replace its files. "
                "Choose another folder, rename that one, or add --force."
            )
        if earlier in (None, self._origin):
            return []
        return [
            f"{self.folder} held a batch made from {earlier}. Its summaries, and any workbooks of the "
            f"same names, now come from {self._origin}."
        ]

    def _has_results_beyond(self, results: Collection[str]) -> bool:
        """For a ledger that names no model. A model never loses a result."""
        found = (findings for made in self._written.values() for _, findings in made.values() if findings)
        return any(name not in results for findings in found for name in findings["results"])

    def _digest_on_disk(self, name: str) -> str | None:
        try:
            return digest((self.folder / name).read_bytes())
        except FileNotFoundError:
            return None
        except OSError:
            return "unreadable"

    def findings(self, name: str, key: str) -> Any:
        """What was found when this file was made, if it is there, untouched, and made with this key."""
        made = self._written.get(name, {})
        made_with, findings = (
            made.get(self._digest_on_disk(name) or "", (None, None)) if made else (None, None)
        )
        return findings if made_with == key else None

    def check_replaceable(self, name: str, new_digest: str = "") -> None:
        found = self._digest_on_disk(name)
        if found is None:
            return
        refuse_if_open(self.folder / name)
        if not self._force and found != new_digest and found not in self._written.get(name, {}):
            raise InputError(
                f"{self.folder / name} was changed since a batch wrote it, or is a file of your own. "
                "It is left as it is. Move it away, or add --force."
            )

    def write(self, name: str, content: bytes, key: str = "", findings: Any = None) -> None:
        """The entry goes first, so that a file is known to be ours whenever a run is killed."""
        new_digest = digest(content)
        self.check_replaceable(name, new_digest)
        try:
            if self._recorded != self._origin:
                self._append(self._origin._asdict())
                self._recorded = self._origin
            if self._written.get(name, {}).get(new_digest) != [key, findings]:
                self._append([name, new_digest, key, findings])
        except OSError as error:
            raise InputError(explain_write_failure(self.folder / name, error)) from error
        write_bytes(self.folder / name, content)

    def _append(self, entry: object) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._path.open("a", encoding="ascii") as file:
            file.write("\n" + json.dumps(entry))

    def others(self, current: set[str]) -> list[str]:
        """Files of earlier runs that this one does not account for."""
        return sorted(name for name in self._written.keys() - current if (self.folder / name).exists())
