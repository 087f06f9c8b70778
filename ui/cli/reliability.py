"""`ankerlex reliability` and `ankerlex calibrate`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from ankerlex.engine.problems import refuse
from ankerlex.engine.text import Text
from ankerlex.ui.cli.options import Commands, argument, json_option, library_with, option, rules_option

if TYPE_CHECKING:
    from ankerlex.engine.passport import Revision
    from ankerlex.engine.reliability.binding import Basis
    from ankerlex.engine.reliability.study import Study

_STUDY = Text("The study file, TOML.", "Файл анализа надёжности, TOML.")
_ANY_STUDY = Text(
    "A study file. Without one, γc of the concrete cone is calibrated.",
    "Файл анализа. Без него калибруется γc для выкалывания бетона.",
)
_METHOD = Text("importance (the default) or monte-carlo.", "importance (по умолчанию) или monte-carlo.")
_SAMPLES = Text("How many samples to draw.", "Число реализаций.")
_SEED = Text("The seed of the random numbers.", "Начальное значение генератора случайных чисел.")
_BETA = Text("The target reliability index.", "Целевой индекс надёжности.")
_CLASS = Text("The consequence class, in place of --beta.", "Класс ответственности вместо --beta.")
_COV = Text("The CoV of the concrete's strength.", "Коэффициент вариации прочности бетона.")
_HEF = Text("The mean embedment, mm.", "Средняя глубина заложения, мм.")
_BY_DEPTH = Text("Take the model error for the embedment.", "Принять ошибку модели по глубине заложения.")
_FACTOR = Text("The study's factor to calibrate.", "Калибруемый коэффициент из анализа.")
_STEP = Text("The step of the factor.", "Шаг коэффициента.")
_FLAGS = {
    "beta_target": "--beta",
    "consequence_class": "--class",
    "gamma_step": "--step",
    "V_fc": "--cov-fc",
    "h_m": "--hef",
}


def register(commands: Commands) -> None:
    terminal = commands.terminal

    @commands.command(
        "reliability", Text("Find the failure probability and β of a study.", "Найти вероятность отказа и индекс β.")
    )
    def reliability(
        path: Annotated[Path, argument(terminal, "STUDY", _STUDY)],
        method: Annotated[str | None, option(terminal, "--method", _METHOD, "NAME")] = None,
        samples: Annotated[int | None, option(terminal, "--samples", _SAMPLES, "N")] = None,
        seed: Annotated[int | None, option(terminal, "--seed", _SEED, "N")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.engine.reliability.analysis import analyse
        from ankerlex.engine.reliability.binding import bind
        from ankerlex.ui.cli.reliability_view import show_estimate

        study, basis = _open(path, rules, method, samples, seed)
        with terminal.progress(Text("Sampling", "Моделирование")) as progress:
            estimate = analyse(bind(study, basis), study.settings, progress)
        show_estimate(terminal, study, estimate, json)

    @commands.command(
        "calibrate", Text("Find the partial factor for a target β.", "Подобрать частный коэффициент под целевой β.")
    )
    def calibrate(
        path: Annotated[Path | None, argument(terminal, "[STUDY]", _ANY_STUDY)] = None,
        beta: Annotated[str | None, option(terminal, "--beta", _BETA, "B")] = None,
        consequence: Annotated[str | None, option(terminal, "--class", _CLASS, "CC1|CC2")] = None,
        cov_fc: Annotated[str | None, option(terminal, "--cov-fc", _COV, "V")] = None,
        hef: Annotated[str | None, option(terminal, "--hef", _HEF, "MM")] = None,
        by_depth: Annotated[bool, option(terminal, "--by-depth", _BY_DEPTH)] = False,
        factor: Annotated[str | None, option(terminal, "--factor", _FACTOR, "NAME")] = None,
        step: Annotated[str | None, option(terminal, "--step", _STEP, "S")] = None,
        method: Annotated[str | None, option(terminal, "--method", _METHOD, "NAME")] = None,
        samples: Annotated[int | None, option(terminal, "--samples", _SAMPLES, "N")] = None,
        seed: Annotated[int | None, option(terminal, "--seed", _SEED, "N")] = None,
        rules: Annotated[Path | None, rules_option(terminal)] = None,
        json: Annotated[bool, json_option(terminal)] = False,
    ) -> None:
        from ankerlex.engine.reliability import calibration
        from ankerlex.engine.reliability.ccd import ConeModel
        from ankerlex.engine.reliability.study import Settings
        from ankerlex.ui.cli.reliability_view import show_calibration, show_table

        if (beta is None) == (consequence is None):
            raise refuse(Text("Give either --beta or --class.", "Задайте либо --beta, либо --class."))
        if (path is None) != (factor is None):
            raise refuse(Text("A study file and --factor go together.", "Файл анализа и --factor задаются вместе."))
        if path and (cov_fc is not None or hef is not None or by_depth):
            text = Text(
                "--cov-fc, --hef and --by-depth do not apply to a study file.",
                "--cov-fc, --hef и --by-depth к файлу анализа не применяются.",
            )
            raise refuse(text)
        given = {"beta_target": beta, "consequence_class": consequence, "gamma_step": step}
        given |= {"V_fc": cov_fc, "h_m": hef, "by_depth": str(by_depth)}
        model = ConeModel(library_with(rules), given, Settings().changed(method, samples, seed), _FLAGS)
        if path and factor:
            study, basis = _open(path, rules, method, samples, seed)
            found = calibration.calibrate(study, basis, factor, model.number("beta_target"), model.number("gamma_step"))
            show_calibration(terminal, factor, found, json)
        elif cov_fc is not None and hef is not None:
            show_calibration(terminal, "gamma_c", model.calibrated(), json)
        else:
            show_table(terminal, list(model.table()), json)


def _open(path: Path, rules: Path | None, *settings: object) -> tuple["Study", "Basis"]:
    from ankerlex.engine.reliability.binding import basis_of
    from ankerlex.engine.reliability.study import read_study

    study = read_study(path)
    study = replace(study, settings=study.settings.changed(*settings))
    return study, basis_of(study, library_with(rules), _passport)


def _passport(product: str, pin: str | None) -> "Revision":
    """A study of a pack alone does not open the catalog."""
    from ankerlex.catalog_db.catalog import Catalog

    with Catalog(None) as catalog:
        return catalog.revision(product, pin)
