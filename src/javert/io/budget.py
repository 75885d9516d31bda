"""Size limits that are checked while a file is read, so that it cannot fill the memory."""

from pathlib import Path

from javert.errors import InputError
from javert.limits import FREE_BYTES, MAX_COLUMNS, MAX_DEPTH, MAX_EXPANSION, MAX_FIELD, REPEATED_TEXT_FACTOR

TOO_DEEP = f"nested deeper than the limit of {MAX_DEPTH} levels"
TOO_LONG = f"a field is longer than the limit of {MAX_FIELD:,} characters"
# What even an empty cell takes in memory.
CELL_BYTES = 8
# The most bytes that one batch may take, even if every row repeats the file's longest text.
WORST_BATCH = 200_000_000


class Budget:
    """The most bytes that a file may unpack to. Pass `size` to budget for only a part of the file."""

    def __init__(self, path: Path, size: int | None = None) -> None:
        self.path = path
        self.limit = FREE_BYTES + MAX_EXPANSION * (path.stat().st_size if size is None else size)
        self._spent = 0.0

    def check(self, size: float) -> None:
        if size > self.limit:
            raise InputError(
                f"{self.path} would unpack to more than the limit of {MAX_EXPANSION} times its size plus "
                f"{FREE_BYTES // 10**6} MB, which is unusual for court records. If you trust it, save it as plain CSV."
            )

    def spend(self, size: float) -> None:
        self._spent += size
        self.check(self._spent)

    def spend_on_cells(self, count: int) -> None:
        self.spend(count * CELL_BYTES)

    def spend_on_repeated_text(self, characters: int) -> None:
        self.spend(characters / REPEATED_TEXT_FACTOR)


def check_columns(count: int, where: object) -> None:
    if count > MAX_COLUMNS:
        raise InputError(
            f"{where}: {count:,} columns are more than the limit of {MAX_COLUMNS:,}. Save only those that are needed, "
            "with a row for each record."
        )


def too_deep(path: Path) -> InputError:
    return InputError(f"{path}: {TOO_DEEP}. Save the inner tables to files of their own.")


def out_of_memory(path: Path) -> InputError:
    return InputError(
        f"{path} needs more memory than this machine or job allows. Raise the limit on memory, or save it without "
        "the columns that are not needed. A large .rds or .json file takes less if it is saved in parts."
    )
