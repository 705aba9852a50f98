"""The exercises, in a module for each sheet. CONTRIBUTING.md says how to add one."""
