"""What a selection returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ankerlex.engine.passport import Revision
from ankerlex.engine.result import CheckResult, Message, Verdict
from ankerlex.engine.text import Language, Text


@dataclass(frozen=True)
class Choice:
    """`anchor` is the `[anchor]` table of a job; `diameter` is that of the bolt or thread, in mm."""

    anchor: Mapping[str, Any]
    revision: Revision
    diameter: float

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        passport = self.revision.passport
        about = {"manufacturer": passport.manufacturer, "type": passport.type, "revision": self.revision.number}
        return {"anchor": dict(self.anchor), **about, "diameter": self.diameter}


@dataclass(frozen=True)
class Candidate(Choice):
    """An anchor that passes. `check`, with its `label`, governs in the load case named `case`."""

    utilisation: float
    case: str
    check: str
    label: Text

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        governing = {"case": self.case, "check": self.check}
        return super().to_dict(language) | {"utilisation": self.utilisation, "governing": governing}


@dataclass(frozen=True)
class NearMiss(Choice):
    """An anchor that passes at no depth. `failures` has each check that fails at this one, with its worst case;
    `reasons` say what else rules it out."""

    verdict: Verdict
    utilisation: float | None
    failures: tuple[tuple[str, CheckResult], ...]
    reasons: tuple[Text, ...]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return super().to_dict(language) | {
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "failures": [{"case": case} | check.to_dict(language) for case, check in self.failures],
            "reasons": [reason.into(language) for reason in self.reasons],
        }


@dataclass(frozen=True)
class Selection:
    """`searched` counts the anchors tried: a size in a steel, with a fixed embedment or a range."""

    code: str
    title: Text
    candidates: tuple[Candidate, ...]
    near_misses: tuple[NearMiss, ...]
    searched: int
    messages: tuple[Message, ...]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "code": self.code,
            "searched": self.searched,
            "candidates": [candidate.to_dict(language) for candidate in self.candidates],
            "near_misses": [miss.to_dict(language) for miss in self.near_misses],
            "messages": [message.to_dict(language) for message in self.messages],
        }
