"""Ranks turns with SQLite's FTS5.

Takes a file of {id, content} lines, and a JSON list of queries on standard input.
Prints, for each query, the ids of its top 10 and of every turn that ties with the tenth.
"""

import json
import re
import sqlite3
import sys

db = sqlite3.connect(":memory:")
db.execute("CREATE VIRTUAL TABLE turns USING fts5(id UNINDEXED, content)")
with open(sys.argv[1], encoding="utf-8", newline="\n") as lines:
    db.executemany("INSERT INTO turns VALUES (:id, :content)", map(json.loads, lines))
ids = dict(db.execute("SELECT rowid, id FROM turns"))

answers = []
for query in json.load(sys.stdin):
    terms = dict.fromkeys(re.findall(r"[^\W_]+", query.lower()))
    rows = db.execute(
        "SELECT rowid, bm25(turns) AS score FROM turns WHERE turns MATCH ? ORDER BY score, rowid LIMIT 5000",
        [" OR ".join(f'"{term}"' for term in terms)],
    ).fetchall()
    top = rows[:10]
    answers.append(
        {
            "top": [ids[row] for row, _ in top],
            "tied": [ids[row] for row, score in rows if score <= top[-1][1] + 1e-9],
        }
    )
json.dump(answers, sys.stdout)
