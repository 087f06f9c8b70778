"""What a check returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from ankerlex.engine.assessment import Level
from ankerlex.engine.job import Project
from ankerlex.engine.language.trace import Step
from ankerlex.engine.language.units import ONE, Unit
from ankerlex.engine.passport import Revision
from ankerlex.engine.text import EMPTY, Language, Text

if TYPE_CHECKING:
    from ankerlex.engine.cases import Cases

Verdict = Literal["pass", "fail", "out_of_scope"]
Status = Literal["pass", "fail", "waived", "not_checked"]

#: With more cases than this, JSON gives the anchors and checks only of those that govern something.
MOST_IN_FULL = 10_000


@dataclass(frozen=True)
class Message:
    """`cases` names the load cases concerned, and is empty if all are."""

    id: str
    level: Level
    clause: str
    text: Text
    cases: tuple[str, ...] = ()

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        text = self.text.into(language)
        return {"id": self.id, "level": self.level, "clause": self.clause, "text": text, "cases": list(self.cases)}


@dataclass(frozen=True)
class Detail:
    """A further value that a check shows; `number` is that of its formula."""

    name: str
    label: Text
    number: str
    value: float | None
    unit: Unit


@dataclass(frozen=True)
class CheckResult:
    """One check at its worst anchor or edge, which `member` names. Numbers are in `unit`."""

    id: str
    label: Text
    clause: str
    status: Status
    demand: float | None = None
    resistance: float | None = None
    utilisation: float | None = None
    unit: Unit = ONE
    reason: Text = EMPTY
    reason_clause: str = ""
    member: Mapping[str, str] = field(default_factory=dict)
    details: tuple[Detail, ...] = ()

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "id": self.id,
            "label": self.label.into(language),
            "clause": self.clause,
            "status": self.status,
            "demand": self.demand,
            "resistance": self.resistance,
            "utilisation": self.utilisation,
            "unit": self.unit.name.en,
            "reason": self.reason.into(language) or None,
            "reason_clause": self.reason_clause or None,
            "member": dict(self.member),
            "details": {detail.name: detail.value for detail in self.details},
        }


@dataclass(frozen=True)
class AnchorForce:
    """An anchor's place in mm and its forces in kN."""

    x: float
    y: float
    N: float
    Vx: float
    Vy: float


@dataclass(frozen=True)
class CaseResult:
    """`governing` is the check with the largest utilisation, detailing aside."""

    name: str
    verdict: Verdict
    utilisation: float | None
    governing: CheckResult | None
    anchors: tuple[AnchorForce, ...]
    checks: tuple[CheckResult, ...]

    def check(self, id: str) -> CheckResult:
        return {check.id: check for check in self.checks}[id]

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "governing": self.governing.id if self.governing else None,
            "anchors": [vars(anchor).copy() for anchor in self.anchors],
            "checks": [check.to_dict(language) for check in self.checks],
        }


@dataclass(frozen=True, slots=True)
class CaseSummary:
    """`check` is the id of the governing check, and `failed` has those of all that fail, detailing among them."""

    name: str
    verdict: Verdict
    utilisation: float | None
    check: str | None
    failed: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "verdict": self.verdict, "utilisation": self.utilisation, "governing": self.check}


@dataclass(frozen=True, slots=True)
class Support:
    """The `count` rows of a load table that share a support's name. Its verdict is that of the `worst` of them."""

    name: str
    count: int
    worst: CaseSummary

    @property
    def urgency(self) -> tuple[int, float]:
        """Sorts failures first, so that a list cut short never loses them to supports out of scope."""
        return ("fail", "out_of_scope", "pass").index(self.worst.verdict), -(self.worst.utilisation or 0)

    def to_dict(self) -> dict[str, Any]:
        return self.worst.to_dict() | {"name": self.name, "case": self.worst.name, "count": self.count}


@dataclass(frozen=True)
class AnchorUsed:
    revision: Revision
    size: str
    steel: str
    hef: float
    temperature: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "manufacturer": self.revision.passport.manufacturer,
            "product": self.revision.passport.product,
            "size": self.size,
            "steel": self.steel,
            "hef": self.hef,
            "temperature": self.temperature or None,
            "revision": self.revision.number,
            "fingerprint": self.revision.fingerprint,
        }


@dataclass(frozen=True)
class Result:
    """`governing` is the first case out of scope, or else the worst one. `utilisation` is None out of scope."""

    verdict: Verdict
    utilisation: float | None
    code: str
    title: Text
    rules_hash: str
    version: str
    project: Project
    anchor: AnchorUsed
    messages: tuple[Message, ...]
    governing: CaseResult
    cases: "Cases" = field(repr=False)

    def case(self, name: str | None = None) -> CaseResult:
        """The load case of this name; by default the governing one."""
        return self.cases[self.cases.find(name)]

    def explain(self, name: str, case: str | None = None) -> Step:
        """A value or check down to its inputs, in the governing case unless another is named.

        `V_ult_c@y_neg` or `N_an@2` picks an edge or an anchor.
        """
        return self.cases.explain(name, case)

    def value(self, name: str, case: str | None = None) -> Any:
        """What `explain(name, case).value` is, without the cost of the explanation."""
        return self.cases.value(name, case)

    def to_dict(self, language: Language = "en") -> dict[str, Any]:
        worst, envelope = self.governing.governing, self.cases.envelope()
        telling = {self.governing.name, *(name for name, _ in envelope)}
        return {
            "verdict": self.verdict,
            "utilisation": self.utilisation,
            "code": self.code,
            "governing": {"case": self.governing.name, "check": worst.id if worst else None},
            "anchor": self.anchor.to_dict(),
            "rules_hash": self.rules_hash,
            "version": self.version,
            "project": self.project.model_dump(exclude_defaults=True),
            "messages": [message.to_dict(language) for message in self.messages],
            "envelope": [{"case": name} | check.to_dict(language) for name, check in envelope],
            "supports": [support.to_dict() for support in self.cases.supports()],
            "cases": [
                self.cases[case].to_dict(language)
                if len(self.cases) <= MOST_IN_FULL or name in telling
                else self.cases.summary(case).to_dict()
                for case, name in enumerate(self.cases.names)
            ],
        }
