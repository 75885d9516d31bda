import json

import pytest

from javert.court import extracts


@pytest.fixture
def read(tmp_path, profile):
    """Read a table from files given as lists of records."""

    def call(table, *contents, files=profile.files):
        paths = [tmp_path / f"{table}{i}.jsonl" for i in range(len(contents))]
        for path, rows in zip(paths, contents, strict=True):
            path.write_text("\n".join(map(json.dumps, rows)))
        return extracts.whole(extracts.read_extract(paths, table, files), table)

    return call
