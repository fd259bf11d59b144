"""The window. It keeps no rules of its own: it shows a document, and swaps it for an edited one."""
