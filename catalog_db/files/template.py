"""A blank passport, with the rows that its kind of anchor usually has."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from ankerlex.catalog_db.files.exporter import labels_of
from ankerlex.catalog_db.files.layout import OutLine, OutSection, lay_out
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.files.workbook import workbook
from ankerlex.catalog_db.validation import parameters
from ankerlex.engine.language.graph import Graph
from ankerlex.engine.passport import Conditions, Passport, Row
from ankerlex.engine.text import Language, Text

Kind = Literal["mechanical", "bonded"]

_CLASSES = ("B25", "B30", "B35", "B40", "B45", "B50", "B55", "B60")
#: Each subject's parameters: those of any anchor, of a mechanical one, and of a bonded one.
_SUBJECTS = {
    Text("Dimensions and installation", "Размеры и установка"): ("d d_nom d_0 T_inst", "shear_by_sleeve h_nom h_1", ""),
    Text("Detailing", "Конструктивные требования"): ("h_min c_min s_min", "s_for_c_min c_for_s_min", ""),
    Text("Tension", "Растяжение"): (
        "N_n_s gamma_Ns gamma_Nc gamma_Np gamma_Nsp s_cr_N c_cr_N s_cr_sp c_cr_sp psi_c",
        "N_n_p",
        "tau_n_urc tau_n_rc",
    ),
    Text("Shear", "Сдвиг"): ("V_n_s M0_n_s gamma_Vs lambda_s k_cp gamma_Vcp l_f gamma_Vc", "", ""),
    Text("Displacements", "Перемещения"): (
        "",
        "N_cont delta_N_0 delta_N_inf V_cont delta_V_0 delta_V_inf",
        "c_N_0 c_N_inf C_V_0 C_V_inf",
    ),
}
_RARE = Text("Only if the passport states them", "Только если они есть в паспорте")
_BY_STATE: list[Conditions] = [{"concrete": ("cracked",)}, {"concrete": ("uncracked",)}]
_CONDITIONS: dict[str, list[Conditions]] = {
    **dict.fromkeys(("N_n_p", "N_cont", "delta_N_0", "delta_N_inf"), _BY_STATE),
    "psi_c": [{"class": (name,)} for name in _CLASSES],
    "tau_n_urc": [{"drilling": ("hammer",), "hole": ("dry",), "temperature": ("I",)}],
    "tau_n_rc": [{"concrete": ("cracked",), "drilling": ("hammer",), "hole": ("dry",), "temperature": ("I",)}],
}


def template(kind: Kind, language: Language, editions: Sequence[Graph]) -> bytes:
    return workbook(blank_sections(kind, language, editions), language)


def blank_sections(kind: Kind, language: Language, editions: Sequence[Graph]) -> list[OutSection]:
    """Parameters that an amendment declares come last, with the rare ones."""
    known = parameters(editions)
    bonded = kind == "bonded"
    subjects = {subject: f"{common} {own[bonded]}".split() for subject, (common, *own) in _SUBJECTS.items()}
    placed = " ".join(names for groups in _SUBJECTS.values() for names in groups).split()
    subjects[_RARE] = [name for name in known if name not in (*placed, "h_ef")]
    subjects[_RARE] += [] if bonded else ["C_V_0", "C_V_inf"]
    rows = [
        (subject, Row(name, known[name].unit.name.en, when, "", ()))
        for subject, names in subjects.items()
        for name in names
        if name in known
        for when in _CONDITIONS.get(name, [{}])
    ]
    covers = {
        "steel": (),
        "concrete": ("cracked", "uncracked"),
        "class": _CLASSES,
        "drilling": ("hammer",),
        "hole": ("dry",),
    }
    blank = Passport("", "", "bonded" if bonded else "torque_controlled", "", covers, (), tuple(row for _, row in rows))
    head, regimes, values, *rest = lay_out(blank, Spelling(language), labels_of(blank, editions))
    lines = values.lines[:1]
    for index, ((subject, _), line) in enumerate(zip(rows, values.lines[1:], strict=True)):
        if index == 0 or rows[index - 1][0] != subject:
            lines.append(OutLine([], description=subject.into(language)))
        lines.append(line)
    tables = [replace(regimes, lines=[OutLine(["I", "", "", ""])])] if bonded else []
    return [head, *tables, replace(values, lines=lines), *rest]
