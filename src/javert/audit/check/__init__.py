"""`javert check`: every problem in a folder of extracts, found before a long run starts."""
