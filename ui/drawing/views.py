"""The two views of a checked fastening, each a standalone SVG."""

from ankerlex.engine.result import Result
from ankerlex.engine.text import Language
from ankerlex.ui.drawing.plan import draw_plan
from ankerlex.ui.drawing.scene import read_scene
from ankerlex.ui.drawing.section import draw_section


def plan_svg(result: Result, case_name: str | None, language: Language) -> str | None:
    """440×330, for the named load case or the governing one. None if the anchors' places are unknown."""
    scene = read_scene(result, case_name)
    return draw_plan(scene, language) if scene else None


def section_svg(result: Result, case_name: str | None, language: Language) -> str | None:
    """440×190. None if the anchors' places or their embedment are unknown."""
    scene = read_scene(result, case_name)
    return draw_section(scene, scene.embedment, language) if scene and scene.embedment else None
