"""Marking hand-ins: read each notebook, run it in a process of its own, and report the marks."""
