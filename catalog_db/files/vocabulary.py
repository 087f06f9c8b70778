"""The words of a passport file. Each is read as its key, or as its English or Russian label."""

from collections.abc import Mapping

from ankerlex.engine.text import Text, fold

FORMAT = 1


class Words:
    def __init__(self, **labels: Text) -> None:
        self.labels: Mapping[str, Text] = {key.rstrip("_"): label for key, label in labels.items()}
        self._keys = {_plain(w): key for key, label in self.labels.items() for w in (key, label.en, label.ru)}

    def key(self, written: str) -> str | None:
        return self._keys.get(_plain(written)) if len(written) < 100 else None

    def spellings(self) -> list[str]:
        return [word for key, label in self.labels.items() for word in (key, label.ru)]


def _plain(word: str) -> str:
    return fold(word).replace("Ё", "E").rstrip(":.")


SECTIONS = Words(
    passport=Text("Passport", "Паспорт"),
    regimes=Text("Regimes", "Режимы"),
    values=Text("Values", "Значения"),
    notes=Text("Notes", "Примечания"),
    rules=Text("Rules", "Правила"),
)
HEADER = Words(
    format=Text("Format", "Формат"),
    manufacturer=Text("Manufacturer", "Производитель"),
    product=Text("Product", "Марка"),
    type=Text("Type", "Тип"),
    source=Text("Source", "Документ"),
    valid_from=Text("Valid from", "Действует с"),
    valid_until=Text("Valid until", "Действует до"),
    remark_en=Text("Remark in English", "Пояснение по-английски"),
    remark_ru=Text("Remark in Russian", "Пояснение по-русски"),
    steel=Text("Steel", "Сталь"),
    concrete=Text("Concrete", "Бетон"),
    class_=Text("Class", "Класс"),
    drilling=Text("Drilling", "Сверление"),
    hole=Text("Hole", "Отверстие"),
)
DIMENSION_WORDS = Words(
    **{key: HEADER.labels[key] for key in ("steel", "concrete", "class", "drilling", "hole")},
    temperature=Text("Temperature", "Режим"),
)
TYPES = Words(
    torque_controlled=Text("torque-controlled", "с контролем момента затяжки"),
    displacement_controlled=Text("displacement-controlled", "с контролем перемещения"),
    undercut=Text("undercut", "с уширением"),
    screw=Text("screw", "анкер-шуруп"),
    bonded=Text("bonded", "клеевой"),
    bonded_expansion=Text("bonded-expansion", "распорно-клеевой"),
    plastic=Text("plastic", "пластиковый"),
)
#: The dimensions whose values are fixed words.
CHOICES = {
    "concrete": Words(cracked=Text("cracked", "с трещинами"), uncracked=Text("uncracked", "без трещин")),
    "drilling": Words(hammer=Text("hammer", "ударное"), diamond=Text("diamond", "алмазное")),
    "hole": Words(dry=Text("dry", "сухое"), flooded=Text("flooded", "с водой")),
}
TRUTHS = Words(yes=Text("yes", "да"), no=Text("no", "нет"), true=Text("true", "истина"), false=Text("false", "ложь"))
REGIME_COLUMNS = Words(
    regime=Text("Regime", "Режим"),
    lowest=Text("Lowest, °C", "Наименьшая, °C"),
    long_term=Text("Long-term, °C", "Длительная, °C"),
    short_term=Text("Short-term, °C", "Кратковременная, °C"),
)
VALUE_COLUMNS = Words(
    parameter=Text("Parameter", "Параметр"),
    unit=Text("Unit", "Ед. изм."),
    when=Text("When", "Условие"),
    table=Text("Table", "Таблица"),
    all=Text("All sizes", "Все размеры"),
)
#: Columns of the values that are for people only.
ASIDES = Words(
    description=Text("Description", "Наименование"),
    remarks=Text("Remarks", "Примечание"),
    comment=Text("Comment", "Комментарий"),
)
NOTE_COLUMNS = Words(
    mark=Text("Mark", "Метка"),
    kind=Text("Kind", "Вид"),
    printed=Text("Printed", "Напечатано"),
    en=Text("In English", "По-английски"),
    ru=Text("In Russian", "По-русски"),
)
NOTE_KINDS = Words(
    footnote=Text("footnote", "сноска"),
    uncertain=Text("uncertain", "сомнение"),
    correction=Text("correction", "исправление"),
)
