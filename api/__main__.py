"""`python -m ankerlex` is the `ankerlex` command."""

from ankerlex.ui.cli.main import main

if __name__ == "__main__":
    main()
