"""Random rules whose kinds and units agree, so that they get past the compiler and are evaluated and written out."""

from string import Formatter

from hostile.stages import AMENDMENT

#: The fields are a pure number, a length, a truth value, a word, and an axis.
_FORMS = {
    "n": (
        "{n} + {n}; {n} - {n}; {n} * {n}; {n} / {n}; {n} ^ {n}; -{n}; {l} / {l}; {l} [cm]; sqrt({n}); ln({n}); "
        "exp({n}); floor({n}); tan({n}); angle({l}, {l}); min({n}, {n}); {n} if {t} else {n}; count({t} for each {a}); "
        "mean({n} for each {a} where {t}); max({n} for each {a}); table {n} {{ < 1: {n} }}; "
        'table word {{ "u": {n}, else: {n} }}'
    ),
    "l": (
        "{l} + {l}; {n} * {l}; {l} / {n}; abs({l}); max({l}, {l}); sqrt({l} * {l}); {l} if {t} else {l}; "
        "sum({l} for each {a}); min({l} for each {a} where {t}); ({l} + size) with (size = {l}); "
        "sqrt(covered_area({l}, {l}, {t}, size, -1 m, 1 m, -1 m, 1 m))"
    ),
    "t": (
        "{n} < {n}; {l} >= {l}; {n} == {n}; {t} == {t}; word != {w}; {t} and {t}; {t} or {t}; not {t}; {n} in ({n}); "
        "any({t} for each {a}); all({t} for each {a} where {t}); {t} if {t} else {t}; "
        "any_opposed({n} * 1 N, {n} * 1 N)"
    ),
    "w": "{w} if {t} else {w}; table {n} {{ > 0: {w} }}",
}
_ATOMS = {
    "n": "0; 1; 2; -1; 0.5; 1e300; 1e-300; infinity; pi; 90°; anchor; factor",
    "l": "0 mm; 1 mm; -2 m; 1e300 mm; (infinity * 1 mm); size; reach",
    "t": "true; false; flag; given(size)",
    "w": '"u"; ""; "1e5"; "[x]"; "[]"; "-"; edge; word',
    "a": "anchor; edge",
}
_IN_A_FASTENING = {
    "factor": "(load.N / 1 kN)",
    "size": "h_ef",
    "reach": "c_edge",
    "flag": "concrete.cracked",
    "word": "anchor.steel",
}
_METHOD = """\
axis anchor count {count}
axis edge of ("u", "v")
input factor{default}
input size [mm] above 0 default 5 mm
input flag yes/no default true
input word text default "u"
reach = size * anchor
"""
_OPTIONS = ["", "", "brief", "auxiliary", "listed", "rounded_up", "unconfirmed", 'en ""', 'en "x"']
_SYMBOLS = ["", "_", "'", "a.", ".", "a_", "x0_inf", "ψ_1", "é", "1", "a b", "own."]
_REPLACEABLE = {
    "n": ["k_1", "n_anchors", "psi_s_N", "layout.nx"],
    "l": ["x", "y", "s_x", "c_cr_N", "plate.t", "plate.bx"],
}


class Writer:
    def __init__(self, random, fastening=False):
        self.random, self.fastening = random, fastening
        self.atoms = {kind: self._worded(atoms) for kind, atoms in _ATOMS.items()}
        self.forms = {kind: self._worded(forms) for kind, forms in _FORMS.items()}
        self.names = []

    def _worded(self, listed):
        for name, other in _IN_A_FASTENING.items() if self.fastening else ():
            listed = listed.replace(name, other)
        return listed.split("; ")

    def formula(self, kind, depth):
        if kind == "a" or depth == 0 or self.random.random() < 0.2:
            return self.random.choice(self.atoms[kind])
        parts = Formatter().parse(self.random.choice(self.forms[kind]))
        return (
            "(" + "".join(text + (self.formula(field, depth - 1) if field else "") for text, field, *_ in parts) + ")"
        )

    def length(self, depth):
        return self.formula("l", depth)

    def statements(self, prefix=""):
        choose, lines = self.random.choice, []
        for number in range(self.random.randint(1, 4)):
            kind, name = choose("nnlltw"), f"{prefix}v{number}"
            symbol = choose(["", f'symbol "{choose(_SYMBOLS)}"'])
            lines.append(f"{name} = {self.formula(kind, 3)} {choose(_OPTIONS)} {symbol}")
            self.atoms[kind] += [name] * 4
            self.names.append(name)
        message = f'en "{{{choose(self.names)}}}"'
        parts = [
            f"when {self.formula('t', 1)}",
            f"{choose(['waived', 'not_checked'])} when {self.formula('t', 1)} {message}",
            *(f"show {name}" for name in self.atoms["n"][-1:] if name in self.names),
        ]
        options = " ".join(part for part in parts if self.random.random() < 0.3)
        lines.append(
            f"check {prefix}made: {self.formula('n', 2)} {choose(['<', '>='])} {self.formula('n', 1)} {options}"
        )
        if self.random.random() < 0.5:
            level = choose(["warning", "warning", "out_of_scope", "error"])
            lines.append(f"{level} {prefix}due when {self.formula('t', 2)} {message}")
        return "\n".join(lines) + "\n"

    def method(self):
        choose = self.random.choice
        head = _METHOD.format(count=choose(["3", "3", "1", "0", "factor"]), default=choose(["", *[" default 2"] * 4]))
        body = self.statements()
        example = f"example factor = 1e300 gives {choose(self.names)} = {choose(['0', 'infinity', '1e300', 'true'])}"
        return head + body + choose(["", "", f"output {choose(self.names)}", "optional output v0", example])

    def amendment(self):
        kind = self.random.choice("nl")
        change = f"replace {self.random.choice(_REPLACEABLE[kind])} = {self.formula(kind, 1)}\n"
        contract = self.random.choice(["N_an", "V_an_x", "x", "N_an_tot", "header.type", "concrete.class"])
        anything = f"replace {contract} = {self.formula(self.random.choice('nltw'), 0)}\n"
        return AMENDMENT + self.random.choice(["", change, change, anything]) + self.statements()
