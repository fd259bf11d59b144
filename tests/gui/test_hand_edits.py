"""The offer after an edit that breaks rules, F6, swapping with Shift, and the drag note."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from shelfdesk.edit.products import set_product_values
from shelfdesk.model.document import Document
from shelfdesk.model.units import MM
from tests.builders import block, document, product, rack, shelf
from tests.gui.driver import NO_KEYS, SHIFT

pytestmark = pytest.mark.shares_window


def full_rack(**own):
    products = [
        product("P", **own),
        product("Q"),
        product("R", max_shelves=1, min_facings_per_shelf=2),
    ]
    plan = [block("P", 1, 0, 4), block("Q", 1, 400, 6), block("R", 2, 0, 10)]
    return document(products, [shelf(1, tags=("cold",)), shelf(2)], plan)


def finish(qtbot, ui):
    workspace = ui.workspace
    qtbot.waitUntil(lambda: not (workspace.jobs.running or workspace.solving.job), timeout=60_000)


def facings(ui, level, rack="A"):
    return [(sku, count) for sku, _, count in ui.row(level, rack)]


@pytest.mark.parametrize("with_f6", [False, True])
def test_a_drag_is_kept_and_the_rest_fixed_in_one_marked_undo_step(ui, qtbot, with_f6):
    offer = ui.window.fix_offer
    ui.open(full_rack())
    assert offer.isHidden()
    ui.drag(ui.on("P"), ui.at(200, 2))
    edited = ui.document
    assert (offer.message, offer.keep.isVisible()) == ("Your change causes 1 violation.", True)
    ui.keys("F6") if with_f6 else ui.press(offer.keep)
    finish(qtbot, ui)
    assert (facings(ui, 1), facings(ui, 2)) == ([("Q", 10)], [("P", 4), ("R", 6)])
    assert (ui.editor.violations, ui.block("P").locked) == ([], False)
    assert ("2 other changes" in offer.message, offer.marks.isVisible()) == (True, True)
    ui.press(offer.undo)
    assert (ui.document, offer.keep.isVisible(), offer.marks.isVisible()) == (edited, True, False)
    ui.keys("Ctrl+Y", "L")
    assert (offer.isVisible(), offer.marks.isVisible()) == (False, False)


def test_a_missing_tag_leads_the_note_and_cannot_be_kept(ui, qtbot):
    reason = "P needs “cold”, which shelf 2 does not have"
    ui.open(full_rack(tags=("cold",)))
    ui.hold(ui.on("P"), ui.at(200, 2))
    assert ui.callout()[1:3] == [reason, "Shelf 2 is 400 mm too full"]
    ui.release()
    offer = ui.window.fix_offer
    assert (offer.message, offer.keep.isVisible()) == (f"This cannot be kept. {reason}.", False)
    ui.keys("F6")
    finish(qtbot, ui)
    assert (ui.editor.violations, ui.block("P").level) == ([], 1)


def test_edits_in_a_row_are_kept_together_but_not_the_neighbours_that_made_room(ui):
    ui.open(full_rack())
    ui.drag(ui.on("P"), ui.at(200, 2))
    ui.click(ui.on("Q"))
    ui.keys("+")
    edit = ui.editor.last_edit.racks["A"]
    assert (edit.edited, edit.vacated) == ({(2, "P"), (1, "Q")}, {(1, "P")})


def test_a_changed_value_gets_the_offer_and_a_later_edit_stops_the_fix(ui, qtbot):
    ui.open(full_rack())
    ui.editor.commit("Edit", set_product_values(ui.document, ["R"], width=120 * MM))
    ui.press(ui.window.fix_offer.keep)
    ui.editor.commit("Edit", later := set_product_values(ui.document, ["R"], width=200 * MM))
    finish(qtbot, ui)
    assert ui.document is later
    ui.press(ui.window.fix_offer.keep)
    finish(qtbot, ui)
    assert (facings(ui, 2), ui.editor.violations) == ([("R", 5)], [])


def test_the_offer_keeps_clear_of_the_corner_buttons_when_the_page_changes(ui, qtbot):
    pages, offer = ui.workspace.pages, ui.window.fix_offer
    ui.open(full_rack())
    pages.setCurrentWidget(ui.window.products)
    qtbot.wait(1)
    ui.editor.commit("Edit", set_product_values(ui.document, ["R"], width=120 * MM))
    ui.workspace.show_canvas()
    corner = pages.cornerWidget()
    qtbot.waitUntil(lambda: corner.width() > 0 and offer.geometry().right() < corner.x())


def test_old_violations_bring_no_offer(ui):
    broken = full_rack(max_facings=3)
    ui.open(broken)
    ui.editor.commit("Edit rack", broken.with_racks(replace(broken.racks[0], zone="Z")))
    assert ui.editor.violations
    assert ui.window.fix_offer.isHidden()


def test_shift_swaps_blocks_between_racks_for_as_long_as_it_is_held(ui, monkeypatch):
    def hold_shift(is_down):  # test events do not change the system's keys
        keys = SHIFT if is_down else NO_KEYS
        monkeypatch.setattr(QGuiApplication, "queryKeyboardModifiers", lambda: keys)
        (QTest.keyPress if is_down else QTest.keyRelease)(ui.canvas, Qt.Key.Key_Shift)

    racks = rack("A", 1, [block("P", facings=3)]), rack("B", 1, [block("Q", x=200, facings=4)])
    ui.open(Document(products=(product("P", rack="A"), product("Q", rack="B")), racks=racks))
    ui.hold(ui.on("P"), ui.on("Q", "B"))
    hold_shift(True)
    assert ui.callout() == ["P swaps with Q"]
    hold_shift(False)
    assert ui.callout()[-1] == "Hold Shift to swap with Q"
    hold_shift(True)
    ui.release()
    assert (ui.row(1, "A"), ui.row(1, "B")) == ([("Q", 0, 4)], [("P", 200, 3)])
    assert (ui.editor.violations, ui.editor.history.undoText()) == ([], "Swap")
    hold_shift(False)
