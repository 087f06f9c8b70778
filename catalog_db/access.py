"""Who may see and change what. The catalog asks here itself, so no page can forget to."""

from dataclasses import dataclass

from ankerlex.engine.problems import InputError, Problem
from ankerlex.engine.text import Text, fold


class Forbidden(InputError):
    """The user's roles do not allow this."""

    def __init__(self, text: Text) -> None:
        super().__init__([Problem(text)])


@dataclass(frozen=True)
class User:
    """Every user may run checks. One with no `name` is at the machine itself, and says who the author is."""

    name: str = ""
    #: The manufacturers whose passports are this user's own.
    makers: tuple[str, ...] = ()
    standards: bool = False
    admin: bool = False

    @property
    def edits_rules(self) -> bool:
        return self.standards or self.admin

    @property
    def edits_passports(self) -> bool:
        return self.admin or bool(self.makers)

    @property
    def reads_audit(self) -> bool:
        return self.admin or bool(self.name)

    def owns(self, manufacturer: str) -> bool:
        return self.admin or fold(manufacturer) in map(fold, self.makers)

    def signature(self, author: str) -> str:
        """The name that a change is recorded under. One who has signed in cannot give another."""
        return self.name or author


#: Whoever runs the command line or the app on loopback, and so holds the database anyway.
OWNER = User(admin=True)
#: A visitor of a read-only server.
VISITOR = User()
