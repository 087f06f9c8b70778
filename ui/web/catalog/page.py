"""The Catalog page."""

import streamlit as st

from ankerlex.engine.problems import InputError
from ankerlex.ui.web.catalog.audit import audit_view
from ankerlex.ui.web.catalog.editor import editor_view
from ankerlex.ui.web.catalog.passport import passport_view
from ankerlex.ui.web.catalog.products import products_view
from ankerlex.ui.web.catalog.state import desk
from ankerlex.ui.web.catalog.upload import upload_view
from ankerlex.ui.web.context import notice, user

_VIEWS = {
    "products": products_view,
    "passport": passport_view,
    "editor": editor_view,
    "upload": upload_view,
    "audit": audit_view,
}


def catalog_page() -> None:
    state = desk()
    # A role can end while its view is open.
    if state.view in ("editor", "upload") and not user().edits_passports:
        state.go("products")
    with st.container(key="catalog", gap="xsmall"):
        # The place is there with or without news, or all that follows would be drawn anew.
        with st.container():
            if state.news:
                notice("success", state.news)
        try:
            with st.container(key=f"catalog-view-{state.view}", gap="xsmall"):
                _VIEWS[state.view]()
        except InputError:
            # The product may be gone after a restore, and its view would have no way back.
            if state.view == "passport":
                state.go("products")
            raise
    state.news = None
