"""The one rule checker. Solvers, the window and the command line all ask it."""

from shelfdesk.rules.checker import check_document, check_planogram, check_unassigned
from shelfdesk.rules.violation import Rule, Violation, worsened

__all__ = ["Rule", "Violation", "check_document", "check_planogram", "check_unassigned", "worsened"]
