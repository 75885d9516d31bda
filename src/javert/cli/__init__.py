"""The javert command."""
