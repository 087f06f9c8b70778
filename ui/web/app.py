"""The script that Streamlit runs for every page view."""

from ankerlex.ui.web.shell import show_app

if __name__ == "__main__":
    show_app()
