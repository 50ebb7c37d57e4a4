"""The stretches of a line that can be clicked, recorded as the line is drawn."""

from typing import Generic, TypeVar

Target = TypeVar("Target")


class ClickTargets(Generic[Target]):
    def __init__(self) -> None:
        self._stretches: list[tuple[range, Target]] = []

    def clear(self) -> None:
        self._stretches.clear()

    def add(self, x: int, width: int, target: Target) -> None:
        self._stretches.append((range(x, x + width), target))

    def at(self, x: int) -> Target | None:
        """Where stretches overlap, the one added first wins."""
        return next((target for cells, target in self._stretches if x in cells), None)
