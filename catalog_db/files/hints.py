"""What a workbook tells the person who fills it in. Excel shows at most 255 characters of a hint."""

from ankerlex.engine.passport import Conditions
from ankerlex.engine.text import Text

_DATE = Text("Optional. A date such as 2024-12-31.", "Необязательно. Дата вида 31.12.2024.")
_REMARK = Text(
    "Optional: exposure, bolt classes and other limits of use.",
    "Необязательно: среда, классы болтов и другие ограничения.",
)

HEAD = {
    "format": Text("The version of this form. Leave it as it is.", "Версия этой формы. Не изменяйте."),
    "product": Text(
        "The name that engineers will choose. For a bonded anchor: mortar + element.",
        "Название, которое выберет инженер. Для клеевого анкера: состав + элемент.",
    ),
    "source": Text("The passport's title and number.", "Название и номер технического паспорта."),
    "valid_from": _DATE,
    "valid_until": _DATE,
    "remark_en": _REMARK,
    "remark_ru": _REMARK,
    "steel": Text("One steel in each cell, such as 8.8 or A4-70.", "По одной стали в ячейке, например 8.8 или A4-70."),
    "class": Text(
        "Every class that the passport covers, one in each cell.", "Все классы бетона по паспорту, по одному в ячейке."
    ),
    **dict.fromkeys(
        ("concrete", "drilling", "hole"), Text("Clear what is not permitted.", "Удалите то, что не допускается.")
    ),
}
SECTIONS = {
    "regimes": Text("Temperature regimes; bonded anchors only.", "Температурные режимы; только для клеевых анкеров."),
    "notes": Text(
        "Write #mark after a value to tie a note to it.", "Чтобы привязать примечание, напишите после значения #метку."
    ),
    "rules": Text(
        "Optional: the passport's own rules, one line in each row.",
        "Необязательно: собственные правила паспорта, по строке в ячейке.",
    ),
}
SIZE = Text(
    "A size, such as M12. Repeat it in the next column for another embedment.",
    "Размер, например M12. Для другой глубины анкеровки повторите его в следующем столбце.",
)
DEPTH = Text("A depth (60) or a range (60..200, or 40..<60).", "Глубина (60) или диапазон (60..200 или 40..<60).")
WHEN = Text(
    "Empty: always. Several conditions are divided by ; as in: cracked; steel = A4. Copy the row for each case.",
    "Пусто — всегда. Условия разделяются знаком ; например: с трещинами; сталь = A4. Для каждого случая "
    "скопируйте строку.",
)
CELL = Text(
    "A number or a formula. *) not decisive; - not permitted; empty: not stated.",
    "Число или формула. *) — не является определяющим; - — не допускается; пусто — не указано.",
)
NOTE_KIND = Text(
    "A footnote shows in every result; a doubt in those that used the value; a correction in explanations.",
    "Сноска видна в каждом расчёте; сомнение — там, где значение использовано; исправление — в пояснениях.",
)
UNITS = ("mm", "mm2", "kN", "N*m", "MPa", "kN/mm", "mm/MPa", "mm/kN")
CONDITIONS: tuple[Conditions, ...] = (
    {"concrete": ("cracked",)},
    {"concrete": ("uncracked",)},
    {"steel": ("",)},
    {"class": ("",)},
    {"drilling": ("hammer",)},
    {"drilling": ("diamond",)},
    {"hole": ("dry",)},
    {"hole": ("flooded",)},
    {"temperature": ("",)},
)
GUIDE = (
    Text(
        "One workbook describes one product. Keep the rows in square brackets and the tables' headers.",
        "Одна книга описывает одну марку. Не удаляйте строки в квадратных скобках и заголовки таблиц.",
    ),
    Text(
        "1. Fill in the head, and list the steels, classes and conditions that the passport permits.",
        "1. Заполните шапку и перечислите стали, классы бетона и условия, которые допускает паспорт.",
    ),
    Text(
        "2. Under [Values], write the sizes to the right of “All sizes”, and their embedments in the h_ef row.",
        "2. В разделе [Значения] впишите размеры правее столбца «Все размеры», а их глубины анкеровки — в строку h_ef.",
    ),
    Text(
        "3. Give each parameter either for all sizes or size by size. If it depends on the steel or another condition, "
        "copy its row and fill in “When”. Rows left empty are skipped.",
        "3. Задайте каждый параметр либо для всех размеров, либо по размерам. Если он зависит от стали или других "
        "условий, скопируйте строку и заполните «Условие». Пустые строки пропускаются.",
    ),
    Text(
        "4. Check the unit of each row. A bending resistance is usually in N·m, even where a table prints kN·m.",
        "4. Проверьте единицу каждой строки. Предельный момент обычно дан в Н·м, даже если напечатано кН·м.",
    ),
    Text(
        "*) means not decisive, and waives the check. A dash means not permitted, and forbids that size "
        "under the row's "
        "conditions. An empty cell means not stated.",
        "*) означает «не является определяющим»: проверка не выполняется. Прочерк означает «не допускается» "
        "и запрещает "
        "этот размер при условиях строки. Пустая ячейка означает «не указано».",
    ),
    Text(
        "A formula is written with no = sign, with decimal points, and with units: max(h_ef + 30 mm, 100 mm).",
        "Формула пишется без знака =, с десятичной точкой и с единицами: max(h_ef + 30 мм, 100 мм).",
    ),
    Text(
        "Try the file with: ankerlex catalog import FILE --dry-run",
        "Проверьте файл командой: ankerlex catalog import ФАЙЛ --dry-run",
    ),
)
