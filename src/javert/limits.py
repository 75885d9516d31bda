"""The most that an input may hold, and why. Each is far above what a state's court brings; docs/files.md lists them."""

# Characters. The longest real sentences have a few hundred thousand.
MAX_FIELD = 5_000_000
# Characters in a line of text, or in a row that spans lines.
MAX_LINE = 4 * MAX_FIELD
# A spreadsheet holds 16,384, and a court's table a few hundred.
MAX_COLUMNS = 20_000
# Excel's own limit. A workbook can number a row beyond it, and every row before that one would be counted through.
MAX_SHEET_ROWS = 1_048_576
# Levels of lists and tables within each other, and of profiles that extend profiles. Records have three, profiles ten.
MAX_DEPTH = 20

# A file may unpack to this many times its size, plus FREE_BYTES. Court records shrink 5 to 50 times, and one repeated
# character 1,000 times or more. A limit on the size itself would refuse a large court on a machine that can hold it.
MAX_EXPANSION = 250
FREE_BYTES = 10_000_000
# Text that a file stores once and repeats, as a factor's levels, may go this many times further: it is quick to read.
REPEATED_TEXT_FACTOR = 20

# A profile or config file, with its aliases written out. The largest shipped one has 45,000 characters.
MAX_YAML_CHARACTERS = 2_000_000
MAX_YAML_VALUES = 100_000

# A profile's pattern may take this much processor time, plus the second figure for each character that it searches.
# On real decisions, all the shipped patterns together take under a tenth of that.
PATTERN_SECONDS = 2
PATTERN_SECONDS_PER_CHARACTER = 20e-6
# One search may take this much memory. A count such as {999999999} takes gigabytes before its time is up.
PATTERN_MEGABYTES = 500
