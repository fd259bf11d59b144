"""Pages for the floor. A PDF and a printer get the same ones."""
