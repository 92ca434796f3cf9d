-- A tool call that failed with a specific error, and what its run did next. Lessons are put together from these
-- rows when they are asked for. A row is written again as more of the calls after it become known.
CREATE TABLE IF NOT EXISTS failures
(
    project LowCardinality(String),
    family UInt32 COMMENT 'A hash of the error without its names, paths and numbers',
    received_at DateTime64(6, 'UTC') COMMENT 'When the call reached the log',
    session_id String,
    call_index UInt64,
    calls_seen UInt8,
    agent_id LowCardinality(String),
    task String COMMENT 'A hash of the task',
    tool LowCardinality(String),
    text String COMMENT 'How the command or the arguments begin' CODEC(ZSTD(1)),
    error String COMMENT 'The line that names it' CODEC(ZSTD(1)),
    outcome LowCardinality(String) COMMENT 'recovered, changed, persisted or unknown',
    steps String COMMENT 'JSON: what mattered in a recovery' CODEC(ZSTD(1)),
    failed_steps Array(String) COMMENT 'The keys of steps after which the error came back',
    subjects Array(String) COMMENT 'Hashes of the ids and addresses in these calls',
    lesson_id String COMMENT 'The lesson that the agent was shown for it'
)
ENGINE = ReplacingMergeTree(calls_seen)
ORDER BY (project, family, received_at, session_id, call_index)
SETTINGS index_granularity = 256, min_compress_block_size = 16384, fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1,
    old_parts_lifetime = 1, max_cleanup_delay_period = 60;

CREATE TABLE IF NOT EXISTS deleted_lessons
(
    project LowCardinality(String),
    lesson_id String
)
ENGINE = ReplacingMergeTree
ORDER BY (project, lesson_id)
SETTINGS fsync_after_insert = 1, fsync_part_directory = 1, min_rows_to_fsync_after_merge = 1;
