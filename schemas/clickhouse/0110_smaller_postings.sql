-- These take effect as parts are written and merged. The other columns would shrink only at a cost to searches.
ALTER TABLE postings
    MODIFY COLUMN slot CODEC(Delta, LZ4),
    MODIFY COLUMN frequency CODEC(T64, LZ4),
    MODIFY COLUMN length CODEC(T64, LZ4);
