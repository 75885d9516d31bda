"""Sample flow, case traces, exports, the manifest and the report."""
