"""What stands for a cell that shows an error, or has no saved result."""

from dataclasses import dataclass

from ntdxl._errors import InputError


@dataclass(frozen=True)
class Unusable:
    """A cell that holds no value, though it is not empty."""

    reason: str

    def __str__(self) -> str:
        return self.reason


def usable(raw: object) -> object:
    if isinstance(raw, Unusable):
        raise InputError(raw.reason)
    return raw
