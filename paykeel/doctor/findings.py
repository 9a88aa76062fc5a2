from dataclasses import dataclass
from enum import StrEnum


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    PROBLEM = "problem"


@dataclass(frozen=True)
class Finding:
    check: str
    level: Level
    message: str
    cure: str | None = None


def fine(check: str, message: str) -> Finding:
    return Finding(check, Level.OK, message)


def warning(check: str, message: str, cure: str) -> Finding:
    return Finding(check, Level.WARNING, message, cure)


def problem(check: str, message: str, cure: str) -> Finding:
    return Finding(check, Level.PROBLEM, message, cure)
