import json

import pytest

from javert.court import extracts
from javert.court.parties import defendant_rows, one_row_each
from javert.profile import Identity


def find_defendants(parties, cases, profile, prosecution_class, ledger, identity=None):
    rows = defendant_rows(parties, profile, ledger, identity or Identity(), ())
    return one_row_each(rows, cases, prosecution_class, ledger, identity or Identity())


@pytest.fixture
def read(tmp_path, profile):
    """Read a table from files given as lists of records."""

    def call(table, *contents, files=profile.files):
        paths = [tmp_path / f"{table}{i}.jsonl" for i in range(len(contents))]
        for path, rows in zip(paths, contents, strict=True):
            path.write_text("\n".join(map(json.dumps, rows)))
        return extracts.whole(extracts.read_extract(paths, table, files), table)

    return call
