"""Typer's complaints about the command line, in Russian."""

import re

_PHRASES = {
    r"Missing argument": "Не указан аргумент",
    r"Missing option": "Не указан параметр",
    r"Missing command": "Не указана команда",
    r"No such option": "Нет такого параметра",
    r"No such command": "Нет такой команды",
    r"Did you mean": "Возможно, имелось в виду",
    r"Possible options": "Возможные параметры",
    r"Got unexpected extra arguments?(\(s\))?": "Лишние аргументы (имя с пробелами берётся в кавычки)",
    r"Invalid value for": "Неверное значение",
    r"Option (\S+) requires an argument": r"Для параметра \1 нужно значение",
    r"Option (\S+) does not take a value": r"Параметр \1 пишется без значения",
    r"is not one of": "— допустимо только",
    r"is not a valid int\w*": "— не целое число",
}


def in_russian(complaint: str) -> str:
    for english, russian in _PHRASES.items():
        complaint = re.sub(english, russian, complaint)
    return complaint
