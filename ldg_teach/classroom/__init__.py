"""Running a class: checking answers, marking hand-ins, the launcher and the command."""
