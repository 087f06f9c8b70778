import json

import pytest

from ankerlex.engine.amendments.catalog_sweep import plan_sweep
from ankerlex.engine.amendments.diff import compare
from ankerlex.engine.amendments.impact import impact
from ankerlex.engine.amendments.saved_jobs import plan_files, plan_jobs
from ankerlex.engine.editions import open_library
from ankerlex.engine.problems import InputError
from ankerlex.engine.text import fold
from support import BRACKET, RENAMING, amendment, bracket, bundled, check, published

# The worked example's utilisations of the cone and the edge, from its printed resistances under STO 048.
CONE, EDGE = 4 / 17.492, 0.9266 * 1.2 - 4 / 17.492


def find(product, _pin):
    return published(bundled()[fold(product)])


def comparison(text=None, base="sto048-2020"):
    library = open_library().adding(amendment(text or "", base=base))
    return compare(library.graph(base), library.graph("sp513-2022" if text is None else "my-1"))


def studied(text, *jobs):
    files = [(f"{number}.json", json.dumps(job).encode) for number, job in enumerate(jobs or [bracket()])]
    return impact(comparison(text), plan_jobs(files, find))


def causes(found):
    (flip,) = found.flips
    return flip.new.verdict, [cause.change.name for cause in flip.causes]


def test_the_worked_example_flips_through_k3_and_k1():
    found = studied(None)
    assert causes(found) == ("fail", ["k_3", "k_1"])
    (flip,) = found.flips
    assert (flip.old.utilisation, flip.new.utilisation) == pytest.approx((0.927, 1.020), abs=6e-4)
    alone = [cause.alone.utilisation for cause in flip.causes]
    assert alone == pytest.approx([(CONE + EDGE * 2 / 1.8) / 1.2, (CONE * 8.4 / 7.9 + EDGE) / 1.2], rel=1e-3)
    moved = {name: (m.resistance, list(m.causes)) for name, m in found.movements.items() if m.moved}
    assert moved == {
        "tension.cone": (pytest.approx([7.9 / 8.4]), ["k_1"]),
        "shear.pryout": (pytest.approx([7.9 / 8.4]), ["k_1"]),
        "shear.edge": (pytest.approx([1.8 / 2.0]), ["k_3"]),
        "interaction": ([1], ["k_1", "k_3"]),
    }
    assert {"gamma_Ns_rebar", "scope.seismic"} <= {change.name for change in found.unfelt}


def test_two_changes_that_flip_only_together_are_both_named():
    text = "replace gamma_bt = 1.58\nreplace k_3 = 1.9"
    (flip,) = (found := studied(text)).flips
    assert sorted(causes(found)[1]) == ["gamma_bt", "k_3"]
    assert {(cause.alone.verdict, cause.without.verdict) for cause in flip.causes} == {("pass", "pass")}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('out_of_scope scope.thick when h > 1 m  en "Too thick."', ("out_of_scope", ["scope.thick"])),
        ("check extra: load.N <= 1 kN", ("fail", ["extra"])),
        ("check detailing.extra: h <= 1 m", ("fail", ["detailing.extra"])),
        ("passport N_x [kN]\ncheck extra: load.N <= N_x", ("out_of_scope", ["extra"])),
        ("input fire.N [kN]\ncheck extra: fire.N <= 1 kN", ("refused", ["extra"])),
        (RENAMING, ("refused", ["N0_c_full"])),
        ("\n".join(f"check extra_{n}: load.N <= {n} kN" for n in range(3, 150)), ("fail", ["extra_3"])),
        ("k_new = 0.5\nreplace k_3 = 2 * k_new", ("fail", ["k_3"])),
        (
            "remove concrete.dense_reinforcement\nreplace psi_re_N = min(h_ef_N / 1 mm, 1)",
            ("refused", ["concrete.dense_reinforcement"]),
        ),
    ],
)
def test_each_kind_of_change_is_named_for_its_flip(text, expected):
    assert causes(studied(text + "\nreplace gamma_Ns_rebar = 9")) == expected


def test_a_removed_check_is_named_when_a_job_starts_to_pass():
    found = studied("remove detailing.spacing", bracket(layout={"sx": 30}, edges=None, load=[{"N": 1}]))
    assert causes(found) == ("pass", ["detailing.spacing"])
    assert found.movements["detailing.spacing"].lost == 1


def test_a_key_that_only_the_new_edition_has_is_left_out_under_the_old():
    found = studied("input fire.N [kN]\ncheck extra: fire.N <= 1 kN", bracket(fire={"N": 2}))
    assert causes(found) == ("fail", ["extra"])
    assert (found.flips[0].new.utilisation, found.movements["extra"].gained) == (2, 1)


def test_a_long_job_is_compared_in_its_worst_case():
    loads = [{"N": 1, "Vx": 1}] * 5000 + [{"N": 4, "Vx": 4}]
    found = studied(None, bracket(load=loads))
    assert causes(found) == ("fail", ["k_3", "k_1"])
    assert found.movements["shear.edge"].resistance == pytest.approx([0.9])


def test_files_that_cannot_be_run_are_named_and_stop_nothing(tmp_path):
    (tmp_path / "объект").mkdir()
    (tmp_path / "объект/узел.TOML.txt").write_text(BRACKET.read_text(encoding="utf-8"), encoding="utf-16")
    (tmp_path / "broken.toml").write_text("[anchor")
    (tmp_path / "mapping.toml").write_text("[columns]")
    (tmp_path / "thin.json").write_text(json.dumps(bracket(concrete={"h": -1})))
    (tmp_path / "report.pdf").write_bytes(b"%PDF")
    found = impact(comparison(), plan_files([tmp_path], find))
    assert [outcome.name.en.replace("\\", "/") for outcome in found.flips] == ["объект/узел.TOML.txt"]
    assert [name.en for name, _ in found.skipped] == ["broken.toml", "mapping.toml", "thin.json"]
    assert "concrete.h" in found.skipped[2][1].en


def test_a_folder_without_jobs_and_a_missing_one_are_errors(tmp_path):
    with pytest.raises(InputError, match=r"no \.toml"):
        plan_files([tmp_path], find)
    with pytest.raises(InputError, match="no such file or folder"):
        plan_files([tmp_path / "jobs"], find)


def test_the_sweep_tries_every_size_and_steel_of_the_catalog():
    passports = bundled().values()
    names = [name.en for name, _ in plan_sweep(list(map(published, passports)), comparison().old)]
    for passport in passports:
        own = [name for name in names if name.startswith(passport.product + " ")]
        sizes = {passport.sizes[variant.column].name for variant in passport.variants()}
        assert [size for size in sizes if not any(f"{passport.product} {size} " in name for name in own)] == []
        assert len({s for s in passport.covers["steel"] if any(f" {s}," in name for name in own)}) >= min(
            len(passport.covers["steel"]), 2
        )


def test_the_sweep_straddles_the_limit_and_agrees_with_check():
    compared = comparison()
    plan = plan_sweep([find("FAZ II", None)], compared.old)
    found = impact(compared, plan)
    decided = [outcome for outcome in found.outcomes if outcome.old.utilisation is not None]
    assert {(outcome.name.en.split()[-1], outcome.old.verdict) for outcome in decided} == {
        ("95%", "pass"),
        ("105%", "fail"),
    }
    edge = found.movements["shear.edge"]
    assert edge.resistance == pytest.approx([0.9] * edge.jobs)
    assert {cause.change.name for flip in found.flips for cause in flip.causes} == {"k_1", "k_3"}
    trial = plan[4][1]()
    again = check(trial.job.model_dump(), "sp513-2022", loads=trial.loads)
    own = [outcome.new for outcome in found.outcomes if outcome.name.en.startswith(trial.name.en)]
    assert [(new.verdict, new.utilisation) for new in own] == [(c.verdict, c.utilisation) for c in again.cases]
