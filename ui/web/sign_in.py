"""The way in: the sign-in page, the refusals, and the user's name in the header."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from ankerlex.catalog_db.access import User
from ankerlex.engine.text import Text, joined
from ankerlex.ui.web import modes
from ankerlex.ui.web.context import admitted_user, escaped, language, md, notice
from ankerlex.ui.web.roles import identity, verified_email

_READ_ONLY = Text("Read-only", "Только чтение")
_NOT_LAUNCHED = Text(
    "The app was not started by “ankerlex ui”, so it cannot tell who may use it. Start it with that command.",
    "Приложение запущено не командой «ankerlex ui» и не может определить права доступа. Запустите его этой командой.",
)
_WELCOME = Text(
    "Checks of anchors in concrete. Sign in with your organisation’s account to continue.",
    "Проверка анкерных креплений к бетону. Чтобы продолжить, войдите с учётной записью своей организации.",
)
_LINK_KEPT = Text("The job in your link will open after that.", "После входа откроется задание из вашей ссылки.")
_NO_ROLE = Text(
    "You are signed in as {name}, but have no role on this server. Ask its administrator for one.",
    "Вы вошли как {name}, но на этом сервере у вас нет роли. Обратитесь к его администратору.",
)
_UNVERIFIED = Text(
    "The sign-in provider has not verified your e-mail address, so the address gives no role.",
    "Служба входа не подтвердила ваш адрес электронной почты, поэтому роль по адресу не назначается.",
)
_FAULTY = Text(
    "The server’s settings file has an error, and nobody is let in until it is corrected. Tell the administrator.",
    "В файле настроек сервера ошибка; пока она не исправлена, вход закрыт для всех. Сообщите администратору.",
)

# Streamlit's sign-in always ends at the bare address, so the tab keeps the one that it left. If the sign-in ends in
# another tab, the mark that all tabs share leads to the error of a broken link, and not to the example.
_KEEP_LINK = """<script>
document.addEventListener("click", event => {
  if (!event.target.closest(".st-key-sign-in")) return;
  const hasJob = address => /[?&]job=/.test(address ?? "");
  if (hasJob(location.href)) localStorage.setItem("ankerlex-job", "1");
  else if (hasJob(sessionStorage.getItem("ankerlex-link"))) return;
  sessionStorage.setItem("ankerlex-link", location.href);
}, true);
</script>"""
_REOPEN_LINK = """<script>
if (!window.ankerlexLeaves) {
  window.ankerlexLeaves = true;
  const here = location.origin + location.pathname + "?lang=LANGUAGE";
  const link = sessionStorage.getItem("ankerlex-link") ?? here + (localStorage.getItem("ankerlex-job") ? "&job=-" : "");
  sessionStorage.removeItem("ankerlex-link");
  localStorage.removeItem("ankerlex-job");
  location.replace(link);
}
</script>"""


def admitted(has_query: bool) -> bool:
    """Whether the pages may be shown; if not, this has drawn why. `has_query` is of the address as it was opened."""
    mode, user = modes.current(), admitted_user()
    if mode.signs_in and st.user.get("is_logged_in") and not st.session_state.setdefault("link-known", has_query):
        st.html(_REOPEN_LINK.replace("LANGUAGE", language()), unsafe_allow_javascript=True)
        return False
    if user is None:
        _turn_away(mode)
    elif mode.signs_in:
        _account(user, _READ_ONLY if mode.read_only else _roles(user))
    elif mode.read_only:
        st.container(key="account").html(f'<span class="read-only">{escaped(_READ_ONLY)}</span>')
    return user is not None


def _account(user: User, roles: Text) -> None:
    name = st.user.get("name")
    label = md(name if isinstance(name, str) and name.strip() else user.name)
    with st.container(key="account"), st.popover(label, icon=":material/person:", width="stretch"):
        st.html(f'<div class="account"><b>{escaped(user.name)}</b><p>{escaped(roles)}</p></div>')
        _sign_out_button()


def _roles(user: User) -> Text:
    roles = [Text("Administrator", "Администратор")] * user.admin
    roles += [Text("Standards staff", "Служба нормирования")] * user.standards
    roles += [Text("Manufacturer: {name}", "Производитель: {name}").format(name=name) for name in user.makers]
    return joined(roles or [Text("Engineer", "Инженер")], "; ")


def _turn_away(mode: modes.Mode) -> None:
    closed = Text("No access", "Нет доступа")
    if not mode.signs_in:
        with _card(closed):
            notice("error", _NOT_LAUNCHED)
    elif (claims := st.user.to_dict()).get("is_logged_in") is not True:
        with _card(Text("Sign in to Ankerlex", "Вход в Ankerlex")):
            about = joined([_WELCOME, _LINK_KEPT], " ") if "job" in st.query_params else _WELCOME
            st.html(f"<p>{escaped(about)}</p>{_KEEP_LINK}", unsafe_allow_javascript=True)
            st.button(md(Text("Sign in", "Войти")), key="sign-in", type="primary", on_click=st.login, width="stretch")
    else:
        with _card(closed):
            if mode.roles() is None:
                notice("error", _FAULTY)
            else:
                notice("warning", _NO_ROLE.format(name=identity(claims)))
                if claims.get("email") and not verified_email(claims):
                    notice("info", _UNVERIFIED)
            _sign_out_button()


@contextmanager
def _card(title: Text) -> Iterator[None]:
    with st.container(key="entrance", border=True):
        st.html(f"<h2>{escaped(title)}</h2>")
        yield


def _sign_out_button() -> None:
    st.button(md(Text("Sign out", "Выйти")), icon=":material/logout:", on_click=st.logout, width="stretch")
