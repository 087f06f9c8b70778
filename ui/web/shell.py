"""What surrounds every page: the navigation, the language, and the last word on errors."""

import logging
from importlib.resources import files

import streamlit as st

from ankerlex.engine.problems import InputError
from ankerlex.engine.text import Text
from ankerlex.ui.web import context
from ankerlex.ui.web.catalog.page import catalog_page
from ankerlex.ui.web.check.page import check_page
from ankerlex.ui.web.context import notice, tr
from ankerlex.ui.web.methods.page import methods_page
from ankerlex.ui.web.reliability.page import reliability_page
from ankerlex.ui.web.rules.page import rules_page
from ankerlex.ui.web.select.page import select_page
from ankerlex.ui.web.sign_in import admitted

_BROKEN = Text(
    "Ankerlex itself has failed, so nothing on this page is a result. The details are in the window that started it.",
    "Сбой в самой программе Ankerlex; ничто на этой странице не является результатом. Подробности — в окне, "
    "где она запущена.",
)


def show_app() -> None:
    st.set_page_config(page_title="Ankerlex", page_icon="⚓", layout="wide")
    folder = files("ankerlex.ui.web")
    styles = (file.read_text(encoding="utf-8") for file in folder.iterdir() if file.name.endswith(".css"))
    st.html(f"<style>{''.join(styles)}</style>")
    has_query = bool(st.query_params)
    context.choose_language()
    pages = {
        "check": st.Page(check_page, title=tr(Text("Check", "Проверка")), default=True),
        "select": st.Page(select_page, title=tr(Text("Select", "Подбор")), url_path="select"),
        "methods": st.Page(methods_page, title=tr(Text("Methods", "Методики")), url_path="methods"),
        "reliability": st.Page(reliability_page, title=tr(Text("Reliability", "Надёжность")), url_path="reliability"),
        "catalog": st.Page(catalog_page, title=tr(Text("Catalog", "Каталог")), url_path="catalog"),
        "rules": st.Page(rules_page, title=tr(Text("Rules", "Нормы")), url_path="rules"),
    }
    st.session_state["pages"] = pages
    try:
        inside = admitted(has_query)
        page = st.navigation(list(pages.values()), position="top" if inside else "hidden")
        if inside:
            page.run()
    except InputError as error:
        notice("error", error.render(context.language()))
    except Exception:
        logging.getLogger("ankerlex").exception("The page failed")
        notice("error", _BROKEN)
