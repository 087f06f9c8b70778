"""Words around the numbers that warn against taking them at face value."""

import re

_PROGRAMS = re.compile(r"(?i)\b(?:лира|lira|scad|скад|реакци|reaction)")
_PULL = r"растя[жг]|отрыв|вырыв|tensi|uplift|pull"
_PUSH = r"сжати|сжима|прижим|compress"
_PLUS = r"\+|плюс|полож|posit|\bplus\b|>\s*0"
_MINUS = r"минус|отриц|negat|minus|<\s*0|[«\"'(][-−–][»\"')]"
_SENSE = re.compile(rf"(?i){_PULL}|{_PUSH}|вниз|вверх|\b(?:down|up)(?:wards?)?\b")
_SIGN = re.compile(rf"(?i){_PLUS}|{_MINUS}|\bзнак|\bsigns?\b")
_OURS = [[re.compile(f"(?i){words}") for words in pair] for pair in ((_PULL, _PLUS), (_PUSH, _MINUS))]
_UNFACTORED = re.compile(r"(?i)нормативн|\bcharacteristic|unfactored|\bservice|\bSLS\b")
_LOAD_WORDS = re.compile(
    rf"(?i){_PULL}|{_PUSH}|момент|\bсил[аы]\b|усили|срез|сдвиг|кручен|moment|force|shear|torsion|torque"
    r"|^(?:[VQMМF][xyzхуk]|N)\b"
)


def suggests_other_signs(line: str) -> bool:
    """Any statement on signs, unless each part of it plainly says that tension is positive or compression negative."""
    if _PROGRAMS.search(line):
        return True
    if not (_SENSE.search(line) and _SIGN.search(line)):
        return False
    parts = [part for part in re.split(r"[,;]", line) if _SENSE.search(part) or _SIGN.search(part)]
    return not all(map(_agrees, parts))


def suggests_unfactored(line: str) -> bool:
    return bool(_UNFACTORED.search(line))


def speaks_of_a_load(header: str) -> bool:
    return bool(_LOAD_WORDS.search(header))


def _agrees(part: str) -> bool:
    found = [[bool(words.search(part)) for words in pair] for pair in _OURS]
    return found in ([[True, True], [False, False]], [[False, False], [True, True]])
