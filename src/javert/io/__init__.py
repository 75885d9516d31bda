"""Reading files as people save them, atomic writes and table schemas."""
