// Each script takes two keys for a session, its state and its set of event ids, and can take many sessions.
// Ids come as one string of 19-digit numbers. `unpack` overflows on long lists, so they go 1,000 at a time.

const EACH_CHUNK = `
local function chunks(ids)
  local from = 1
  return function()
    if from > #ids then return nil end
    local chunk = {}
    for at = from, math.min(#ids, from + 18999), 19 do chunk[#chunk + 1] = string.sub(ids, at, at + 18) end
    from = from + 19000
    return chunk
  end
end`;

/** ARGV: each session's ids. Gives each session's state, or '', then a 0 or 1 for each of its ids. */
export const LOAD = `${EACH_CHUNK}
local reply = {}
for i = 1, #ARGV do
  local state, seen = redis.call('GET', KEYS[2 * i - 1]), ''
  if state then
    for chunk in chunks(ARGV[i]) do seen = seen .. table.concat(redis.call('SMISMEMBER', KEYS[2 * i], unpack(chunk))) end
  end
  reply[2 * i - 1], reply[2 * i] = state or '', seen
end
return reply`;

/**
 * ARGV: the time to live in milliseconds or 0, then each session's expected version, ids and state. A session
 * with no ids is being erased. Gives a 0 or 1 for each. Scripts never roll back, so checks come before writes.
 */
export const SAVE = `${EACH_CHUNK}
local function save(stateKey, idsKey, expected, ids, state)
  local stored = redis.call('GETRANGE', stateKey, 1, 6)
  if (stored == '' and 0 or struct.unpack('>I6', stored)) ~= expected then return 0 end
  local lists = {}
  for chunk in chunks(ids) do
    lists[#lists + 1] = chunk
    if expected > 0 then
      for _, seen in ipairs(redis.call('SMISMEMBER', idsKey, unpack(chunk))) do
        if seen == 1 then return 0 end
      end
    end
  end
  -- Redis refuses a script for want of memory only at its first write, and only if that one can grow memory.
  redis.call('SET', stateKey, state)
  if expected == 0 or ids == '' then redis.call('UNLINK', idsKey) end
  for _, chunk in ipairs(lists) do redis.call('SADD', idsKey, unpack(chunk)) end
  if ARGV[1] ~= '0' and ids ~= '' then
    redis.call('PEXPIRE', stateKey, ARGV[1])
    redis.call('PEXPIRE', idsKey, ARGV[1])
  elseif expected > 0 and ids ~= '' then
    redis.call('PERSIST', idsKey)
  end
  return 1
end
local reply = {}
for i = 1, #KEYS / 2 do
  reply[i] = save(KEYS[2 * i - 1], KEYS[2 * i], tonumber(ARGV[3 * i - 1]), ARGV[3 * i], ARGV[3 * i + 1])
end
return table.concat(reply)`;

/** ARGV: the most ids to give. Gives each session's ids, or nil for one that has more. */
export const READ_IDS = `
local reply = {}
for i = 1, #KEYS / 2 do
  reply[i] = redis.call('SCARD', KEYS[2 * i]) <= tonumber(ARGV[1]) and redis.call('SMEMBERS', KEYS[2 * i])
end
return reply`;

/** ARGV: each session's expected version, and its state with its ids in it. */
export const RETIRE = `
for i = 1, #KEYS / 2 do
  local stored = redis.call('GETRANGE', KEYS[2 * i - 1], 1, 6)
  if stored ~= '' and struct.unpack('>I6', stored) == tonumber(ARGV[2 * i - 1]) then
    redis.call('SET', KEYS[2 * i - 1], ARGV[2 * i], 'KEEPTTL')
    redis.call('UNLINK', KEYS[2 * i])
  end
end
return 1`;

// A wipe takes the checkpoint's token with it, and a restart or a failover changes the replication id.
const READ_CHECKPOINT = `
local offset, token = unpack(redis.call('HMGET', KEYS[1], 'offset', 'token'))
local history = string.match(redis.call('INFO', 'replication'), 'master_replid:(%x+)') or ''`;

/** KEYS: a partition's checkpoint. ARGV: a token, for if it is new. Gives its offset and epoch. */
export const CHECKPOINT = `${READ_CHECKPOINT}
if not token then
  offset, token = '0', ARGV[1]
  redis.call('HSET', KEYS[1], 'offset', offset, 'token', token)
end
return {offset, token .. history}`;

/** KEYS: a partition's checkpoint. ARGV: the offset and epoch to move from, and the offset to move to. */
export const ADVANCE = `${READ_CHECKPOINT}
if not token or token .. history ~= ARGV[2] or tonumber(offset) < tonumber(ARGV[1]) then return 0 end
redis.call('HSET', KEYS[1], 'offset', ARGV[3])
return 1`;

/** KEYS: a partition's timers. ARGV: the time before which to drop them, then each one's time and session. */
export const SET_TIMERS = `
for i = 2, #ARGV, 2 do redis.call('ZADD', KEYS[1], ARGV[i], ARGV[i + 1]) end
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', ARGV[1])
return 1`;

/** KEYS: a partition's timers. ARGV: each one's session, the time that it must still have, and a new one or ''. */
export const SETTLE_TIMERS = `
for i = 1, #ARGV, 3 do
  if tonumber(redis.call('ZSCORE', KEYS[1], ARGV[i])) == tonumber(ARGV[i + 1]) then
    if ARGV[i + 2] == '' then redis.call('ZREM', KEYS[1], ARGV[i])
    else redis.call('ZADD', KEYS[1], ARGV[i + 2], ARGV[i]) end
  end
end
return 1`;
