"""The bundled rule packs, one folder each. This package holds data only."""
