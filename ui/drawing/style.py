"""The colours, line weights and words that the two views share."""

from ankerlex.engine.language.units import known_unit
from ankerlex.engine.text import Text, number_text
from ankerlex.ui.drawing.sheet import INK, WHITE, Style
from ankerlex.ui.texts import fixed

GREY = "#5f6b7a"
LOAD = "#1456b8"
TENSION = "#c62828"
SHEAR = "#0b7a4b"
PRESSURE = "#6a3fb5"

CONCRETE = Style("#ecebe7")
EDGE = Style(stroke=INK, width=1.6)
THIN = Style(stroke=GREY, width=0.6)
EXTENSION = Style(stroke="#9aa3ad", width=0.5)
CENTRE_LINE = Style(stroke=GREY, width=0.5, dashes="9 2 1.5 2")
PLATE = Style("#c3ced9", INK, opacity=0.66)
CUT_PLATE = Style("#9fb0c1", INK)
UNSIZED_PLATE = Style(stroke=GREY, width=0.8, dashes="3 2")
PROFILE = Style("#dde4eb", "#44515f", 1.2, opacity=0.55)
GROUT = Style("#d6ccb4", GREY, 0.6)
MORTAR = Style("#8d8577")
HOLE = Style(WHITE, INK, 0.6)
STEEL = Style("#566270", INK, 0.6)
PULLED = Style(TENSION, "#7f1616", 0.6)
BODY = Style("#f59e0b", opacity=0.24)
BODY_LINE = Style(stroke="#c26a00", dashes="5 2.5")
ZONE = Style(PRESSURE, PRESSURE, 0.7, opacity=0.22)

MECHANISMS = {
    "tension.cone": Text("Concrete cone", "Выкалывание бетона"),
    "tension.bond": Text("Bond and cone", "Сцепление и выкалывание"),
    "tension.splitting": Text("Splitting", "Раскалывание"),
    "shear.pryout": Text("Pry-out", "Выкалывание за анкером"),
    "shear.edge": Text("Edge failure", "Откалывание края"),
}
MM, KN, KN_M, MPA = (known_unit(name).name for name in ("mm", "kN", "kN*m", "MPa"))


def figure(value: float, digits: int = 4) -> Text:
    return _typeset(number_text(value, digits))


def force_figure(value: float) -> Text:
    """With decimals, so that it is not taken for an anchor's number."""
    return _typeset(fixed(value, 2 if abs(value) < 10 else 1)) if abs(value) < 1000 else figure(value)


def _typeset(number: Text) -> Text:
    return Text(number.en.replace("-", "−"), number.ru.replace("-", "−"))
