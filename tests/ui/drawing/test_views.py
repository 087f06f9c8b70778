"""The drawings, read back from their SVG."""

import math
import re
import shutil
from itertools import combinations
from xml.etree import ElementTree

import pytest

from ankerlex.engine.editions import open_library
from ankerlex.ui.drawing.views import plan_svg, section_svg
from rules_reference.random_jobs import random_job
from support import ROOT, bracket, check

NO_EDGES = {"x_pos": None, "y_neg": None, "y_pos": None}
ROD = {"product": "FIS V + FIS A", "size": "M16", "steel": "8.8", "hef": 200, "temperature": "IV"}


class Drawing:
    """Points are in pixels with y up. `mm` measures from the plate, whose width the job gives."""

    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.groups = {group.get("id"): group for group in self.root.findall("{*}g")}
        self.words = ["".join(text.itertext()).replace("\u00a0", " ") for text in self.root.findall("{*}text")]

    def shapes(self, name):
        found = []
        for shape in self.groups[name]:
            for part in shape.get("d", f"M{shape.get('cx')} {shape.get('cy')}").split("M")[1:]:
                numbers = [float(number) for number in part.rstrip("Z").split()]
                found.append([(x, -y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)])
        return found

    def bounds(self, name):
        xs, ys = zip(*(point for shape in self.shapes(name) for point in shape), strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    def mm(self, name, width=160):
        """Bounds from the plate's centre in plan, and from the concrete's face under it in section."""
        left, bottom, right, top = self.bounds("plate")
        origin = (left + right) / 2, (bottom + top) / 2 if "axis-x" in self.groups else self.bounds("concrete")[3]
        return [(at - origin[index % 2]) * width / (right - left) for index, at in enumerate(self.bounds(name))]

    def direction(self, name):
        shaft, head, *_ = self.shapes(name)
        dx, dy = head[0][0] - shaft[0][0], head[0][1] - shaft[0][1]
        return dx / math.hypot(dx, dy), dy / math.hypot(dx, dy)

    def turn(self, name):
        """1 for an arrow that curves anticlockwise."""
        shaft = self.shapes(name)[0]
        (ax, ay), (bx, by), (cx, cy) = shaft[0], shaft[3], shaft[6]
        return math.copysign(1, (bx - ax) * (cy - by) - (by - ay) * (cx - bx))

    def lettering(self):
        """Boxes a little smaller than any sans-serif face gives."""
        for text, words in zip(self.root.findall("{*}text"), self.words, strict=True):
            x, y, width = float(text.get("x")), float(text.get("y")) - 4, 4.6 * len(words)
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor")]
            upright = (x - 5, y - width / 2, x + 5, y + width / 2)
            yield words, upright if text.get("transform") else (left, y - 5, left + width, y + 5)


def views(loads=None, language="en", **changes):
    result = check(bracket(**changes, **({"load": [{"name": "1", **loads}]} if loads else {})))
    return Drawing(plan_svg(result, None, language)), Drawing(section_svg(result, None, language))


def near(*values):
    return pytest.approx(values, abs=0.15)


def test_the_plan_has_one_scale():
    plan, _ = views(layout={"sx": 120, "sy": 70}, plate={"bx": 200, "by": 110})
    assert plan.mm("plate", 200) == near(-100, -55, 100, 55)
    for number, place in enumerate([(-60, -35), (60, -35), (-60, 35), (60, 35)], 1):
        assert plan.mm(f"anchor-{number}", 200)[:2] == near(*place)
    assert plan.mm("concrete", 200)[1:] == near(-85, 110, 100)
    assert len(plan.shapes("edges")) == 3
    assert {"120", "70", "50", "65", "200", "110"} <= set(plan.words)


def test_the_section_has_one_scale():
    standoff = {"gap": 15, "grout": True, "grout_strength": 40}
    _, section = views(concrete={"h": 130}, standoff=standoff)
    assert section.mm("plate") == near(-80, 15, 80, 27)
    assert section.mm("grout") == near(-80, 0, 80, 15)
    assert section.mm("row-2")[:3] == near(45, -60, 55)
    assert section.mm("concrete")[1:3] == near(-130, 100)
    assert not section.shapes("breaks")
    assert {"hef = 60", "h = 130", "t = 12", "gap 15"} <= set(section.words)


def test_what_is_far_is_broken_off_and_keeps_its_dimension():
    plan, section = views({"N": 4}, edges=NO_EDGES | {"x_neg": 9000})
    for view, size in ((plan, "9000"), (section, "h = 6000")):
        assert view.shapes("breaks") and size in view.words
    assert plan.mm("anchor-4")[:2] == near(50, 50)
    assert len(plan.shapes("edges")) == 1


@pytest.mark.parametrize("sign", [1, -1])
def test_arrows_follow_the_signs(sign):
    loads = {name: sign * size for name, size in {"N": 2, "Vx": 3, "Vy": 1, "Mx": 0.1, "My": 0.2, "T": 0.05}.items()}
    plan, section = views(loads, edges=None)
    for name, direction in {"Vx": (sign, 0), "Vy": (0, sign), "Mx": (sign, 0), "My": (0, sign)}.items():
        assert plan.direction(f"load-{name}") == near(*direction)
    assert plan.turn("load-T") == sign
    assert [shape.tag[-4:] for shape in plan.groups["load-N"]][1] == ("rcle" if sign > 0 else "path")
    assert section.direction("load-N") == near(0, sign)
    assert section.direction("load-Vx") == near(sign, 0)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("moment", "axis", "lifted"), [("Mx", 1, 1), ("My", 0, -1)])
def test_a_moment_lifts_one_side_and_presses_the_other(moment, axis, lifted, sign):
    plan, section = views({"N": -20, moment: 1.5 * sign}, edges=None)
    lifted *= sign
    assert f"Section along {'xy'[axis]}" in section.words
    assert section.turn(f"load-{moment}") == lifted
    for view, index in ((plan, axis), (section, 0)):
        zone, body = (sorted(lifted * at for at in view.mm(name)[index::2]) for name in ("compression", "breakout"))
        assert zone[0] == pytest.approx(-80, abs=0.15) and -50 < zone[1] < 50
        assert body == near(50 - 90, 50 + 90)
    deepest = min(section.shapes("compression")[0], key=lambda point: point[1])
    assert deepest[0] == section.bounds("plate")[0 if lifted > 0 else 2]


@pytest.mark.parametrize("sign", [1, -1])
def test_torsion_shears_each_anchor_around_the_centre(sign):
    plan, _ = views({"T": 0.3 * sign}, edges=None)
    step = sign / math.sqrt(2)
    assert plan.direction("shear-1") == near(step, -step)
    assert plan.direction("shear-4") == near(-step, step)


@pytest.mark.parametrize(("side", "load", "sign"), [("x_pos", "Vx", 1), ("x_neg", "Vx", -1), ("y_neg", "Vy", -1)])
def test_the_prism_lies_at_the_governing_edge(side, load, sign):
    plan, section = views({load: 4 * sign}, edges=NO_EDGES | {side: 60}, concrete={"h": 150})
    axis, (low, high) = "xy".index(side[0]), sorted([50 * sign, 110 * sign])
    assert plan.mm("breakout")[axis::2] == near(low, high)
    assert plan.mm("breakout")[1 - axis :: 2] == near(-50 - 1.5 * 60, 50 + 1.5 * 60)
    assert section.mm("breakout") == near(low, -1.5 * 60, high, 0)
    assert "Edge failure" in plan.words and f"Section along {side[0]}" in section.words


def test_behind_slots_the_prism_starts_at_the_next_row():
    plan, section = views({"Vx": 4}, plate={"slots": "x_pos"})
    assert plan.mm("breakout") == near(-50, -100, 100, 115)
    assert {"slot-2", "slot-4", "shear-1", "shear-3"} == {name for name in plan.groups if name[:3] in ("slo", "she")}
    assert section.mm("breakout")[::2] == near(-50, 100)


def test_the_cone_is_cut_by_the_edges():
    plan, section = views({"N": 4}, edges={"y_pos": None})
    assert plan.mm("breakout") == near(-140, -100, 100, 140)
    assert section.mm("breakout") == near(-140, -60, 100, 0)
    assert plan.words.count("1.00 kN") == 4


def test_between_three_edges_the_cone_is_the_reduced_one():
    plan, section = views({"N": 4})
    assert plan.mm("breakout")[0] == pytest.approx(-50 - 65, abs=0.15)
    assert section.mm("breakout")[1] == pytest.approx(-65 / 1.5, abs=0.15)


def test_pry_out_takes_every_anchor_or_the_worst_one():
    group, _ = views({"Vx": 9}, edges=None)
    assert group.mm("breakout") == near(-140, -140, 140, 140)
    apart, _ = views({"T": 1, "Vx": -1, "Vy": 1}, edges=None)
    assert apart.mm("breakout") == near(0, 0, 140, 140)


def test_a_bonded_anchor_shows_the_reach_of_its_bond():
    result = check(bracket(anchor=ROD, edges=None, plate={"hole": None}, load=[{"name": "1", "N": 40}]))
    plan, reach = Drawing(plan_svg(result, None, "en")), 50 + result.value("c_cr_Np")
    assert reach < 50 + 1.5 * 200
    assert plan.mm("breakout") == pytest.approx([-reach, -reach, reach, reach], abs=0.3)


def test_offset_loads_carry_the_profile():
    changes = {"offset": {"x": 20, "y": -10, "z": 34}, "profile": {"bx": 40, "by": 60}, "plate": {"Ry": 230}}
    plan, section = views({"Vx": 2}, **changes)
    assert plan.mm("profile") == near(0, -40, 40, 20)
    assert plan.mm("load-point")[:2] == near(20, -10)
    assert section.mm("load-point")[:2] == near(20, 6 + 34)


def test_the_named_case_is_drawn():
    result = check(bracket(load=[{"name": "a", "Vx": 4}, {"name": "<b>&", "N": 0.5}]))
    assert "load-Vx" in Drawing(plan_svg(result, None, "en")).groups
    assert "N = 0.5 kN" in Drawing(plan_svg(result, "<b>&", "en")).words


def test_russian_has_its_commas_and_units():
    for view in views({"N": 2.5, "Mx": 0.25}, "ru", layout={"sx": 100.5}):
        words = " ".join(view.words)
        assert "2,5 кН" in words and "0,25 кН·м" in words
        assert not re.search(r"\d\.\d|kN|mm|MPa", words)


def test_out_of_scope_shows_the_geometry_and_no_forces():
    plan, section = views(concrete={"class": "B15"})
    assert plan.mm("anchor-4")[:2] == near(50, 50)
    assert not {"breakout", "compression", "shear-1"} & {*plan.groups, *section.groups}
    assert "N, kN" not in plan.words


def test_nothing_is_drawn_of_a_group_too_large_to_lay_out():
    result = check(bracket(layout={"nx": 100}, plate=None))
    assert plan_svg(result, None, "en") is None and section_svg(result, None, "en") is None


def test_an_edition_without_a_name_loses_only_that_feature(tmp_path):
    folder = shutil.copytree(ROOT / "rules" / "sp513-2022", tmp_path / "sp513-2022")
    for file in folder.glob("*.rules"):
        file.write_text(file.read_text(encoding="utf-8").replace("A0_c_V", "A0_edge"), encoding="utf-8")
    result = check(bracket(), code="sp513-2022", library=open_library([folder]))
    plan = Drawing(plan_svg(result, None, "en"))
    assert "breakout" not in plan.groups and "shear-1" in plan.groups


EVERY_LOAD = [{"name": "1", "N": -123.45, "Vx": -12.345, "Vy": 0.0123, "Mx": -12.34, "My": 12.34, "T": -0.1234}]
AWKWARD = [
    bracket(layout=None, plate=None, edges=None, load=[{"name": "1", "N": 3}]),
    bracket(layout={"nx": 8, "ny": 8}, plate=None),
    bracket(edges={"x_pos": 0.001, "x_neg": 1e9}, concrete={"h": 20}, load=EVERY_LOAD),
    bracket(edges=None, plate={"bx": 3000, "by": 130}, offset={"x": 900, "z": 5000}, load=EVERY_LOAD),
    bracket(edges=None, layout={"nx": 3, "ny": 3, "sx": 45, "sy": 45}, plate={"bx": 600, "by": 600}, load=EVERY_LOAD),
    bracket(standoff={"gap": 400, "nut": True}, load=[{"name": "1", "N": 1e6, "Vx": 1e-5}]),
]


@pytest.mark.parametrize("job", [*AWKWARD, *map(random_job, range(120))], ids=lambda _job: "")
def test_any_job_is_plain_svg_with_nothing_clipped_and_no_lettering_overlaid(job):
    result = check(job)
    language = "ru" if job["code"] == "sto048-2020" else "en"
    for view, height in ((plan_svg, 330), (section_svg, 190)):
        svg = view(result, None, language)
        drawing = Drawing(svg)
        assert drawing.root.get("viewBox") == f"0 0 440 {height}"
        tags = {element.tag.partition("}")[2] for element in drawing.root.iter()}
        assert tags <= {"svg", "title", "rect", "g", "path", "circle", "text", "tspan"}
        assert not re.search(r"\bnan\b|\binf\b|href|class=|style=", svg)
        points = [point for name in drawing.groups for shape in drawing.shapes(name) for point in shape]
        assert all(0 <= x <= 440 and 0 <= -y <= height for x, y in points)
        lettering = list(drawing.lettering())
        assert all(x0 >= 0 and y0 >= 0 and x1 <= 440 and y1 <= height for _, (x0, y0, x1, y1) in lettering)
        for (one, a), (other, b) in combinations(lettering, 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1], (one, other)
        arrows = {name[5:] for name in drawing.groups if name.startswith("load-")} - {"point"}
        assert arrows <= {words.split(" =")[0] for words in drawing.words}
        if view is plan_svg:
            assert arrows == job["load"][0].keys() & {"N", "Vx", "Vy", "Mx", "My", "T"}
