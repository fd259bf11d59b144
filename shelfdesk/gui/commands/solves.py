"""Solve and Stop, and what the window says when a solve ends."""

from shelfdesk.gui.commands.base import Command, has_rack
from shelfdesk.gui.workspace import Workspace
from shelfdesk.rules.phrases import listed


def _can_solve(workspace: Workspace) -> bool:
    return has_rack(workspace) and workspace.solving.job is None


def _solve(workspace: Workspace, racks: list[str] | None) -> None:
    editor = workspace.editor
    if not any(editor.document.planograms[name].products for name in racks or editor.checked):
        how = "Set their rack in the Products tab" if editor.document.products else "Add some first"
        editor.hinted.emit(f"There are no products here to place. {how}.")
        return
    workspace.show_canvas()
    workspace.banner.hide()
    workspace.solving.start(racks)


def tell_outcome(workspace: Workspace) -> None:
    solving = workspace.solving
    if solving.withheld:
        which = f"rack{'s' * (len(solving.withheld) > 1)} {listed(solving.withheld)}"
        workspace.banner.tell(
            f"You changed {which} during the solve, so your version was kept.",
            {"Use the solver's plan": solving.accept_withheld, "Keep mine": lambda: None},
        )
    elif solving.solution and solving.solution.conflicts:
        workspace.banner.tell(f"{solving.solution.conflicts[0].message}.")


COMMANDS = (
    Command(
        "solve",
        "&Solve this rack",
        lambda w: _solve(w, [w.editor.selection.rack]),
        ("F5",),
        icon="solve",
        enabled=_can_solve,
    ),
    Command(
        "solve_all", "Solve &all racks", lambda w: _solve(w, None), ("Ctrl+F5",), enabled=_can_solve
    ),
    Command(
        "stop",
        "St&op",
        lambda w: w.solving.stop(),
        ("Shift+F5",),
        icon="stop",
        enabled=lambda w: w.solving.job,
    ),
)
