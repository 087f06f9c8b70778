"""The audit log in words, for the app and the command line."""

from typing import TYPE_CHECKING

from ankerlex.engine.text import Text

if TYPE_CHECKING:
    from ankerlex.catalog_db.audit import Entry

AUDIT_LOG = Text("Audit log", "Журнал изменений")
HEADINGS = (
    Text("Time, UTC", "Время, UTC"),
    Text("Author", "Автор"),
    Text("Change", "Изменение"),
    Text("Subject", "Объект"),
    Text("Version", "Версия"),
)
_ACTIONS = {
    "passport.draft": Text("passport saved as a draft", "сохранён черновик паспорта"),
    "passport.published": Text("passport published", "паспорт опубликован"),
    "passport.withdrawn": Text("passport withdrawn", "паспорт отозван"),
    "rules.draft": Text("rules saved as a draft", "сохранён черновик правил"),
    "rules.discarded": Text("draft of rules discarded", "удалён черновик правил"),
    "rules.published": Text("edition published", "редакция норм опубликована"),
    "rules.withdrawn": Text("edition withdrawn", "редакция норм отозвана"),
    "catalog.restored": Text("catalog restored from a backup", "каталог восстановлен из копии"),
}


def entry_row(entry: "Entry") -> list[Text | str]:
    action = _ACTIONS.get(entry.action, entry.action)
    return [f"{entry.time:%d.%m.%Y %H:%M:%S}", entry.author, action, entry.subject, entry.version]
