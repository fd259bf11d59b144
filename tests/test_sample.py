"""The shipped sample, and the lists of the warehouse tutorial."""

import subprocess
import sys
from dataclasses import replace

import pytest

import shelfdesk
from shelfdesk.reslot.summary import reservations
from tests.sample_data.tutorial_lists import LISTS, tutorial_lists
from tests.sample_data.warehouse import SAMPLE, sample_warehouse


@pytest.fixture(scope="module")
def shipped():
    return shelfdesk.read_document(SAMPLE)


def test_the_files_are_what_the_script_makes(shipped):
    assert shipped == sample_warehouse(), "run `python -m tests.sample_data`"
    for name, text in tutorial_lists().items():
        assert (LISTS / name).read_text("utf-8") == text


def test_it_has_a_bit_of_everything_and_no_violations(shipped):
    assert shelfdesk.check_document(shipped) == []
    assert shelfdesk.cost_labour(shipped).unplaced_lines == 0
    assert {rack.is_divided for rack in shipped.racks} == {False, True}
    assert len({rack.zone for rack in shipped.racks}) > 1
    assert [each.name for rack in shipped.racks for each in rack.obstacles] == ["Pillar"]
    assert {product.stored_as for product in shipped.products} == set(shelfdesk.StoredAs)


def test_caps_are_tall_products_laid_flat(shipped):
    may_have_caps = [product for product in shipped.products if product.max_cap_layers]
    assert all(p.height >= 2 * p.width and not p.cap_orientations for p in may_have_caps)
    assert any(block.caps for block in shipped.racks[0].blocks)


def test_solve_improves_the_first_rack(shipped):
    rack = shipped.racks[0]
    own = tuple(shipped.planograms[rack.name].products.values())
    alone = replace(shipped, racks=(rack,), products=own)

    def refills(**limits):
        options = shelfdesk.SolveOptions(objective="restocks", time_limit=60, **limits)
        return shelfdesk.solve_document(alone, options).value

    assert refills(work_limit=2) < 0.85 * refills(max_moves=0)


def test_reslotting_saves_labour_on_the_hidden_days_too(shipped):
    options = shelfdesk.ReslotOptions(max_moves=40, work_limit=3, time_limit=120)
    result = shelfdesk.reslot_document(shipped, options=options)
    assert result.held_out.share > 0.05
    assert result.held_out.abc_share < 0
    assert reservations(result)[-1].startswith("The ABC sort costs more than today.")
    assert shelfdesk.check_document(result.document) == []


def test_both_studies_are_about_its_products_and_have_something_to_decide(shipped):
    area, pallets = shipped.pick_area, shipped.palletising
    assert area.products.keys() <= shipped.product_by_sku.keys()
    assert {each.product for each in pallets.orders} <= {each.name for each in shipped.products}
    assert len(area.products) < shelfdesk.size_pick_area(shipped).size < 2 * len(area.products)
    assert sum(each.available for each in pallets.orders) > pallets.settings.capacity


def test_the_window_starts_without_numpy_and_shows_the_first_rack_without_numba(tmp_path):
    script = f"""
import pathlib, sys
from PySide6.QtWidgets import QApplication
from shelfdesk.gui.window import Window

application = QApplication([])
window = Window(pathlib.Path({str(tmp_path)!r}))
window.show()
window.grab()
assert "numpy" not in sys.modules
window.planogram.welcome.buttons["sample"].click()
window.grab()
assert window.workspace.canvas.isVisible() and "numba" not in sys.modules
window.close()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
