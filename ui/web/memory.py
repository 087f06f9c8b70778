"""Work that is too slow to repeat on every click."""

from collections.abc import Callable
from typing import Any, TypeVar

_Answer = TypeVar("_Answer")


class Memory:
    """Each slot holds one answer, which is given back only for the very `state` that it was found in."""

    def __init__(self) -> None:
        self._slots: dict[str, tuple[object, Any]] = {}

    def recall(self, slot: str, state: object) -> Any:
        held, answer = self._slots.get(slot, (None, None))
        return answer if held == state else None

    def keep(self, slot: str, state: object, find: Callable[[], _Answer]) -> _Answer:
        answer: _Answer | None = self.recall(slot, state)
        if answer is None:
            self._slots.pop(slot, None)
            answer = find()
            self._slots[slot] = state, answer
        return answer
