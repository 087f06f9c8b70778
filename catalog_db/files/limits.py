"""Every limit on a passport's tables. A stored passport must import again, so none may ever be lowered."""

from ankerlex.engine.language.limits import Limit, limit


def _at_most(most: int, en: str, ru: str, *, split: bool = False) -> Limit:
    hints = (" Split it into several products.", " Разделите его на несколько марок.") if split else ("", "")
    return limit(
        most, f"a passport has at most {{most}} {en}.{hints[0]}", f"в паспорте не больше {{most}} {ru}.{hints[1]}"
    )


LINES = limit(20_000, "the file has over {most} lines.", "в файле больше {most} строк.")
CELLS = _at_most(150_000, "cells, with the empty ones between them", "ячеек, считая пустые между ними")
CHARACTERS = _at_most(1_000_000, "characters", "знаков")
NAME = limit(100, "a name or word has at most {most} characters.", "в названии или слове не больше {most} знаков.")
LISTED = limit(60, "a cell lists at most {most} values.", "в ячейке не больше {most} значений.")
MARKS = limit(10, "a cell has at most {most} marks.", "у ячейки не больше {most} меток.")
NOTES = _at_most(200, "notes", "примечаний")
ROWS = _at_most(1000, "rows of values", "строк значений", split=True)
SIZES = _at_most(150, "columns of sizes", "столбцов размеров", split=True)
VALUES = _at_most(20_000, "rows of values times sizes", "значений (строки × размеры)", split=True)
VARIANTS = _at_most(1000, "sizes times steels", "исполнений (размеры × стали)", split=True)
COMBINATIONS = _at_most(100_000, "combinations of size and conditions", "сочетаний размеров и условий", split=True)
ROWS_A_PARAMETER = _at_most(500, "rows for one parameter", "строк на один параметр", split=True)
BANS = _at_most(
    1_000_000,
    "cells marked “-” times combinations of conditions",
    "запретов (ячейки «-» × сочетания условий)",
    split=True,
)
DEPTH = limit(5000, "an embedment is at most {most} mm.", "глубина анкеровки не больше {most} мм.")
RANGES = _at_most(
    200_000,
    "mm of ranges of embedment, added up over its sizes and steels",
    "мм диапазонов глубины анкеровки в сумме по размерам и сталям",
    split=True,
)
FORMULA = limit(
    1000,
    "a formula in a cell has at most {most} characters. Give its parts names under [rules].",
    "в формуле ячейки не больше {most} знаков. Вынесите её части в раздел [Правила].",
)
FORMULAS = _at_most(30_000, "characters in the different formulas of its cells", "знаков в разных формулах ячеек")
FORMULA_SETS = limit(
    50,
    "the sizes have over {most} different sets of formulas. Put what differs into own. rows.",
    "у размеров больше {most} разных наборов формул. Вынесите различия в строки own.",
)
COMPILED = limit(
    100_000,
    "the different sets of formulas expand to over {most} operations in all. Put what differs into own. rows.",
    "разные наборы формул вместе разворачиваются более чем в {most} операций. Вынесите различия в строки own.",
)
REVIEW = limit(
    3_000_000,
    "the passport has too many different cases to be reviewed. Split it into several products, or simplify its rules.",
    "в паспорте слишком много разных случаев, чтобы его проверить. Разделите его на несколько марок "
    "или упростите правила.",
)
