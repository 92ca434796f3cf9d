"""Runs each line of standard input, a JSON [database file, query], and prints its rows or its error."""

import json
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

MAX_STEPS = 50_000_000

for line in sys.stdin:
    path, query = json.loads(line)
    with closing(sqlite3.connect(f"{Path(path).as_uri()}?mode=ro", uri=True)) as database:
        database.text_factory = lambda data: data.decode(errors="replace")
        database.set_progress_handler(lambda: True, MAX_STEPS)
        try:
            answer = {"rows": database.execute(query).fetchmany(10_000)}
        except (sqlite3.Error, sqlite3.Warning) as error:
            answer = {"error": str(error)}
    print(json.dumps(answer, default=str), flush=True)
