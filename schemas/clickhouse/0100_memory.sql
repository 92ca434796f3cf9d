-- Trajectories and the search index, written by the curator, and by the api so that a client reads its own
-- writes. Versions come from the events, so applying one twice or out of order changes nothing.

-- Everything about a trajectory that is small enough to scan. It is written after the two tables below.
CREATE TABLE IF NOT EXISTS stored_trajectories
(
    project LowCardinality(String),
    trajectory_id String,
    session_id String,
    revision UInt64 COMMENT 'The event count of a capture, or the microseconds of a write by a client, which is higher',
    processed_at UInt64 COMMENT 'Microseconds, or 0',
    precedence UInt128 DEFAULT bitShiftLeft(toUInt128(revision), 64) + processed_at,
    saved_event_id String,
    deleted Bool,
    received_at DateTime64(6, 'UTC') COMMENT 'When this revision reached the log',
    created_at DateTime64(6, 'UTC'),
    updated_at DateTime64(6, 'UTC'),
    agent_id LowCardinality(String),
    outcome LowCardinality(String),
    tools_used Array(LowCardinality(String)),
    error_tools Array(LowCardinality(String)),
    errors Array(String) COMMENT 'Each goes with the tool at the same place in error_tools' CODEC(ZSTD(1)),
    searchable_summary Nullable(String),
    summary_doc UInt64 COMMENT 'The doc of the summary in postings',
    outcome_score Nullable(Float64),
    score_reasoning Nullable(String),
    tags Array(String),
    processed_by LowCardinality(String),
    embedding_model LowCardinality(String),
    signs Array(UInt64) COMMENT 'One bit for each dimension of the embedding: whether it is positive' CODEC(NONE)
)
ENGINE = ReplacingMergeTree(precedence)
ORDER BY (project, trajectory_id)
SETTINGS index_granularity = 128, min_compress_block_size = 16384, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

CREATE TABLE IF NOT EXISTS trajectory_data
(
    project LowCardinality(String),
    trajectory_id String,
    session_id String,
    revision UInt64,
    received_at DateTime64(6, 'UTC'),
    data String COMMENT 'JSON, or empty once deleted' CODEC(ZSTD(1))
)
ENGINE = ReplacingMergeTree(revision)
ORDER BY (project, trajectory_id)
SETTINGS index_granularity = 8, min_compress_block_size = 16384, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

CREATE TABLE IF NOT EXISTS trajectory_embeddings
(
    project LowCardinality(String),
    trajectory_id String,
    session_id String,
    revision UInt64,
    processed_at UInt64,
    precedence UInt128 DEFAULT bitShiftLeft(toUInt128(revision), 64) + processed_at,
    received_at DateTime64(6, 'UTC'),
    embedding Array(Float32) CODEC(NONE)
)
ENGINE = ReplacingMergeTree(precedence)
ORDER BY (project, trajectory_id)
SETTINGS index_granularity = 8, min_compress_block_size = 4096, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

-- The turns again, in small granules, so that a search can fetch its hits one by one.
CREATE TABLE IF NOT EXISTS indexed_turns
(
    project LowCardinality(String),
    doc UInt64 COMMENT 'A hash of the session, plus turn_idx',
    session_id String,
    received_at DateTime64(6, 'UTC'),
    record String COMMENT 'JSON' CODEC(ZSTD(1))
)
ENGINE = ReplacingMergeTree
PRIMARY KEY (project, doc)
ORDER BY (project, doc, session_id)
SETTINGS index_granularity = 64, index_granularity_bytes = 262144, min_compress_block_size = 16384, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

-- An inverted index for BM25. libs/warehouse/src/memory/keywords/slots.ts has the layout of a slot.
CREATE TABLE IF NOT EXISTS postings
(
    project LowCardinality(String),
    slot UInt64,
    doc UInt64,
    frequency UInt16,
    length UInt32 COMMENT 'The number of terms in the doc',
    session_id String CODEC(ZSTD(1)),
    received_at DateTime('UTC') CODEC(ZSTD(1))
)
ENGINE = ReplacingMergeTree(length)
ORDER BY (project, slot, doc)
SETTINGS index_granularity = 2048, min_compress_block_size = 16384, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

-- Takes a row for each doc, which ClickHouse then spreads into a row for each term.
CREATE TABLE IF NOT EXISTS new_postings
(
    project LowCardinality(String),
    session_id String,
    received_at DateTime64(6, 'UTC'),
    doc UInt64,
    length UInt32,
    slots Array(UInt64),
    frequencies Array(UInt16)
)
ENGINE = Null;

CREATE MATERIALIZED VIEW IF NOT EXISTS fill_postings TO postings AS
SELECT project, slot, doc, frequency, length, session_id, received_at
FROM new_postings
ARRAY JOIN slots AS slot, frequencies AS frequency;

-- What curators have yet to do. A job's row is replaced as it is claimed, put off and done. Of two rows for
-- the same step the earlier wins, which is how one curator gets a job that two have claimed.
CREATE TABLE IF NOT EXISTS curator_jobs
(
    project LowCardinality(String),
    session_id String,
    trajectory_id String COMMENT 'The one to process, or empty to capture the session',
    queued_at UInt64 DEFAULT toUnixTimestamp64Micro(now64(6)),
    step UInt32,
    precedence UInt128 DEFAULT bitShiftLeft(toUInt128(queued_at), 76) + bitShiftLeft(toUInt128(step), 52)
        + (4503599627370495 - toUnixTimestamp64Micro(now64(6))),
    due_at DateTime64(6, 'UTC'),
    failures UInt32,
    owner String,
    done Bool
)
ENGINE = ReplacingMergeTree(precedence)
ORDER BY (project, session_id, trajectory_id)
TTL toDateTime(due_at) + INTERVAL 1 HOUR DELETE WHERE done
SETTINGS index_granularity = 1024, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

CREATE VIEW IF NOT EXISTS trajectories AS
SELECT project, trajectory_id, session_id, nullIf(toString(t.agent_id), '') AS agent_id, created_at, updated_at,
    outcome, tools_used, searchable_summary, outcome_score, score_reasoning, tags,
    nullIf(toString(t.processed_by), '') AS processed_by, nullIf(toString(t.embedding_model), '') AS embedding_model
FROM stored_trajectories AS t FINAL
WHERE NOT deleted;
