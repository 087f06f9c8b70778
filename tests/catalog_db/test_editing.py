"""What an editor needs of the catalog: forms, guarded saves, and the list of all products."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from ankerlex import InputError
from ankerlex.catalog_db.browse import Wanted, narrowed
from ankerlex.catalog_db.bundled import read_bundled
from ankerlex.catalog_db.catalog import Catalog
from ankerlex.catalog_db.files.exporter import passport_as_file
from ankerlex.catalog_db.files.form import Spot, form_from_layout, form_from_sections, passport_from_form
from ankerlex.catalog_db.files.importer import sections_from_bytes
from ankerlex.catalog_db.files.layout import lay_out
from ankerlex.catalog_db.files.spelling import Spelling
from ankerlex.catalog_db.files.template import blank_sections
from ankerlex.catalog_db.loading import save_passport
from ankerlex.catalog_db.revisions import Conflict
from ankerlex.engine.editions import editions, open_library
from support import SAMPLE, bundled

LIBRARY = open_library()
EDITIONS = editions(LIBRARY)
PASSPORT = read_bundled("p", SAMPLE.encode())
BUNDLED = {passport.product: passport for passport in bundled().values()}


@pytest.fixture
def catalog(any_database):
    with Catalog(any_database) as opened:
        yield opened


def form_of(text):
    return form_from_sections(sections_from_bytes(text.encode(), "p.passport"))[0]


def faults(form, language="en"):
    with pytest.raises(InputError) as caught:
        passport_from_form(form, language, EDITIONS)
    return caught.value.problems


def save(catalog, passport, started_from, **options):
    options = {"author": "A", "status": "published"} | options
    return save_passport(catalog, passport, LIBRARY, started_from=started_from, **options)


@pytest.mark.parametrize(("written", "read"), [("ru", "en"), ("en", "ru")])
def test_the_editor_changes_no_bundled_passport_whatever_the_language(written, read):
    for passport in BUNDLED.values():
        form = form_from_layout(lay_out(passport, Spelling(written), {}), written)
        assert passport_from_form(form, read, EDITIONS) == passport


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".passport"])
def test_a_file_opened_in_the_editor_is_the_same_passport(suffix):
    for passport in (BUNDLED["FAZ II"], BUNDLED["FIS V + FIS A"]):
        data = passport_as_file(passport, suffix, "ru", EDITIONS)
        form, strays = form_from_sections(sections_from_bytes(data, f"p{suffix}"))
        assert (passport_from_form(form, "ru", EDITIONS), strays) == (passport, [])


def test_errors_name_their_row_and_column_and_go_once_corrected():
    form = form_of(SAMPLE.replace("| 45   |", "| 4 5x |").replace("N*m", "Nmm?").replace("| Example", "|"))
    places = {problem.field or problem.spans[0].source.name for problem in faults(form, "ru")}
    assert places == {
        "Паспорт, Производитель",
        "Значения, строка 8 (N_n_s), M10",
        "Значения, строка 21 (M0_n_s), Ед. изм.",
    }
    form = form.with_cells({Spot("values", 7, 5): "45,0", Spot("values", 20, 1): "Н·м"})
    assert passport_from_form(form.with_head("manufacturer", "Example"), "ru", EDITIONS) == PASSPORT


def test_rows_of_the_head_that_fit_no_field_are_handed_back():
    text = SAMPLE.replace("[values]", "valid untill | 2020-01-01\nproduct | EX 2\n[values]")
    _, strays = form_from_sections(sections_from_bytes(text.encode(), "p.passport"))
    assert strays == ["valid untill | 2020-01-01", "product | EX 2"]


@pytest.mark.parametrize("kind", ["mechanical", "bonded"])
def test_a_blank_form_has_the_templates_rows_and_asks_for_its_head(kind):
    form = form_from_layout(blank_sections(kind, "en", EDITIONS), "en")
    assert ("tau_n_urc" in (row[0] for row in form.tables["values"])) == (kind == "bonded")
    assert {"Passport, Product", "Passport, Steel", "Values"} <= {problem.field for problem in faults(form)}


def test_sizes_are_added_renamed_and_removed():
    form = form_of(SAMPLE.replace("| 50   | 60", "| 50   | <")).with_size(6, 2)
    form = form.with_cells({Spot("values", 0, 7): "М16"}).with_size(5, 0)
    passport = passport_from_form(form, "en", EDITIONS)
    assert [size.name for size in passport.sizes] == ["M12", "M16"]
    assert [cell.number for row in passport.rows if row.parameter == "c_min" for cell in row.cells] == [50, 50]


def test_a_column_with_no_name_keeps_its_size_when_its_neighbour_is_removed():
    form = form_of(SAMPLE).with_size(6, 2).with_cells({Spot("values", 0, 7): ""}).with_size(6, 0)
    assert [size.name for size in passport_from_form(form, "en", EDITIONS).sizes] == ["M10", "M12"]


def test_a_save_from_an_older_revision_is_refused_even_when_forced(catalog):
    save(catalog, PASSPORT, 0)
    save(catalog, replace(PASSPORT, source="theirs"), 1, status="draft")
    mine = replace(PASSPORT, source="mine")
    for stale in (0, 1):
        with pytest.raises(Conflict, match="is now 2"):
            save(catalog, mine, stale, force=True)
    assert catalog.revision("EX 1").passport == PASSPORT
    assert save(catalog, mine, 2).number == 3


def test_of_simultaneous_writers_exactly_one_saves(catalog):
    def attempt(writer):
        try:
            return catalog.store_after(0, replace(PASSPORT, source=str(writer)), "published", "A").number
        except Conflict:
            return 0

    with ThreadPoolExecutor(6) as pool:
        assert sorted(pool.map(attempt, range(6))) == [0, 0, 0, 0, 0, 1]


@pytest.mark.parametrize(("old", "new"), [("| 50   | 90", "| 0.05 | 0.09"), ("| Example", "| Rival")])
def test_an_implausible_value_or_another_maker_needs_force(catalog, old, new):
    save(catalog, PASSPORT, 0)
    changed = read_bundled("p", SAMPLE.replace(old, new).encode())
    with pytest.raises(InputError, match=r"M0_n_s|Rival"):
        save(catalog, changed, 1)
    assert save(catalog, changed, 1, force=True).number == 2


@pytest.mark.parametrize(
    ("wanted", "names"),
    [
        (Wanted("фишер фаз"), ["FAZ II"]),
        (Wanted("ТА М"), ["TA M"]),
        (Wanted("rebar ФИС ЕБ"), ["FIS EB + rebar"]),
        (Wanted(manufacturer="Example", size="м10", steel="А4", cracked=True), ["EX 1"]),
        (Wanted(manufacturer="Example", size="M12", steel="A4"), []),
        (Wanted("FBN", cracked=True), []),
        (Wanted("FAZ", type="bonded"), []),
        (Wanted(status="draft"), ["EX 1", "FAZ II"]),
        (Wanted(status="withdrawn"), ["TA M"]),
    ],
)
def test_products_of_any_status_are_found_in_either_alphabet(catalog, wanted, names):
    catalog.store([PASSPORT, replace(BUNDLED["FAZ II"], source="next")], "draft", "A")
    catalog.set_status("TA M", None, "withdrawn", "A")
    assert [item.product for item in narrowed(catalog.products(), wanted)] == names
