"""A database's failures, put in the user's words."""

import re

from ankerlex.engine.text import Text, shorten

BUSY = Text(
    "another program has been writing to it for too long. Try again.",
    "в него слишком долго пишет другая программа. Повторите попытку.",
)
CROWDED = Text("it has too many users at once. Try again.", "слишком много одновременных обращений. Повторите попытку.")
_READ_ONLY = Text("it is read-only.", "он доступен только для чтения.")
_FULL = Text("the disk is full.", "на диске нет места.")
_NO_RIGHTS = Text(
    "this PostgreSQL user lacks the rights. Make it the owner of the database and of its tables.",
    "у этого пользователя PostgreSQL недостаточно прав. Сделайте его владельцем базы данных и её таблиц.",
)
_DOWN = Text(
    "the PostgreSQL server does not answer. Check that it is running, and its address and port.",
    "сервер PostgreSQL не отвечает. Проверьте, запущен ли он, а также его адрес и порт.",
)
_LOST = Text(
    "the connection to the PostgreSQL server was lost. Try again.",
    "соединение с сервером PostgreSQL прервано. Повторите попытку.",
)

_SQLITE = {
    "locked": BUSY,
    "not a database": Text("the file is not a catalog, or is damaged.", "файл не является каталогом или повреждён."),
    "malformed": Text("the file is damaged. Use “catalog restore”.", "файл повреждён. Выполните «catalog restore»."),
    "readonly": _READ_ONLY,
    "unable to open": Text("the file cannot be opened.", "файл не открывается."),
    "is full": _FULL,
}
_SQLSTATES = {
    "25006": _READ_ONLY,
    "3F000": _NO_RIGHTS,
    "42501": _NO_RIGHTS,
    "53100": _FULL,
    "55P03": BUSY,
    "57P01": _LOST,
    "57P02": _LOST,
}
#: A failure to connect has no SQLSTATE, only words, which a Russian server says in Russian.
_CONNECTING = {
    "password authentication failed|no password supplied|не прошёл проверку подлинности|role .* does not exist": Text(
        "the PostgreSQL server did not accept the user name and password.",
        "сервер PostgreSQL не принял имя пользователя и пароль.",
    ),
    "database .* does not exist|база данных .* не существует": Text(
        "the PostgreSQL server has no such database. Create an empty one, and Ankerlex will fill it.",
        "на сервере PostgreSQL нет такой базы данных. Создайте пустую базу, и Ankerlex её заполнит.",
    ),
    "permission denied for database|доступ к базе .* запрещён": _NO_RIGHTS,
    "pg_hba": Text(
        "the PostgreSQL server does not admit this user from this computer. See its pg_hba.conf.",
        "сервер PostgreSQL не допускает этого пользователя с этого компьютера. См. его файл pg_hba.conf.",
    ),
    "too many (clients|connections)|connection slots|слишком много (клиентов|подключений)|слоты подключений": CROWDED,
    "Is the server running|timeout expired|(resolve|translate) host|database system is|система (баз данных|БД)": _DOWN,
    "closed the connection|connection is (lost|closed)|consuming input failed": _LOST,
}


def cause_of(error: BaseException) -> Text:
    """`error` is the driver's own. One that is not known here is quoted."""
    said = str(error)
    if state := getattr(error, "sqlstate", None):
        known = _SQLSTATES.get(state)
    else:
        signs = _CONNECTING if hasattr(error, "sqlstate") else _SQLITE
        known = next((text for sign, text in signs.items() if re.search(sign, said)), None)
    return known or Text.same(shorten(said, 200))
