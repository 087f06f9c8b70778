"""From what the sign-in provider says of a person, to that person's roles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ankerlex.catalog_db.access import User
from ankerlex.engine.text import shorten

EVERYONE = "*"
#: Each member is an e-mail address, `sub:…`, `group:…`, `*@domain` or `*`.
Members = frozenset[str]


@dataclass(frozen=True)
class Roles:
    engineer: Members = frozenset()
    standards: Members = frozenset()
    admin: Members = frozenset()
    manufacturer: Mapping[str, Members] = field(default_factory=dict)
    groups_claim: str = "groups"

    def user(self, claims: Mapping[str, object]) -> User | None:
        """None for a person in no list. Every other role includes the engineer's."""
        own = self._memberships(claims)
        makers = tuple(maker for maker, members in self.manufacturer.items() if own & members)
        user = User(identity(claims), makers, standards=bool(own & self.standards), admin=bool(own & self.admin))
        return user if own & self.engineer or user.edits_passports or user.edits_rules else None

    def _memberships(self, claims: Mapping[str, object]) -> set[str]:
        if not (subject := _text(claims, "sub")):
            return set()
        groups = claims.get(self.groups_claim)
        own = {
            f"group:{group}" for group in (groups if isinstance(groups, list) else [groups]) if isinstance(group, str)
        }
        if email := verified_email(claims):
            own |= {email, "*@" + email.partition("@")[2]}
        return own | {EVERYONE, f"sub:{subject}"}


def as_email(written: str) -> str:
    """Empty unless it is an address. Only ASCII is lowered: the Kelvin sign, lowered, would pass for `k`."""
    is_address = re.fullmatch(r"[^\s@:,;<>]+@[^\s@:,;<>*]+", written)
    return re.sub("[A-Z]+", lambda letters: letters[0].lower(), written) if is_address else ""


def verified_email(claims: Mapping[str, object]) -> str:
    """Some providers send the flag as text."""
    return as_email(_text(claims, "email")) if claims.get("email_verified") in (True, "true") else ""


def identity(claims: Mapping[str, object]) -> str:
    """What the provider vouches for comes first, as people can often choose the name themselves."""
    known, name = verified_email(claims) or f"sub:{_text(claims, 'sub')}", _text(claims, "name")
    known, name = ("".join(sign if sign.isprintable() else " " for sign in words) for words in (known, name))
    return shorten(known, 130) + (f" ({shorten(name)})" if name.strip() else "")


def _text(claims: Mapping[str, object], name: str) -> str:
    value = claims.get(name)
    return value if isinstance(value, str) else ""
