"""Import and search with the bundled catalog, and with ten times as much: python benchmarks/catalog.py"""

import tempfile
from dataclasses import replace
from pathlib import Path

from timing import best, machine

from ankerlex.catalog_db.bundled import bundled_files, read_bundled
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.files.exporter import passport_as_text
from ankerlex.catalog_db.loading import import_files
from ankerlex.engine.editions import open_library


def copies(folder: Path, count: int) -> list[Path]:
    """The bundled passports as files, each under `count` other names."""
    paths = []
    for name, data in bundled_files().items():
        passport = read_bundled(name, data)
        for copy in range(count):
            paths.append(folder / f"{copy}-{name}")
            paths[-1].write_text(passport_as_text(replace(passport, product=f"{passport.product} v{copy}")), "utf-8")
    return paths


def measure(scale: int) -> dict[str, float]:
    """The originals are withdrawn, so that the catalog offers exactly `scale` times the bundled anchors."""
    with tempfile.TemporaryDirectory() as folder, Catalog(Path(folder, "catalog.db")) as catalog:
        for product in {offer.product for offer in catalog.offers()}:
            catalog.set_status(product, None, "withdrawn", "benchmark")
        paths = copies(Path(folder), scale)
        return {
            "import, with review": best(lambda: import_files(catalog, paths, open_library(), author="benchmark"), 1),
            "list everything": best(catalog.offers, 20),
            "M12 for cracked concrete": best(lambda: catalog.offers(size="M12", cracked=True), 20),
            "search by name": best(lambda: catalog.offers("faz"), 20),
            "load one passport": best(lambda: catalog.revision("FAZ II v0"), 20),
        }


if __name__ == "__main__":
    measure(1)  # compiles the passports' formulas, which both scales then share
    small, large = measure(1), measure(10)
    print(machine())
    for work, seconds in small.items():
        print(f"{work:26} {seconds * 1000:10.1f} ms {large[work] * 1000:10.1f} ms {large[work] / seconds:6.1f}×")
