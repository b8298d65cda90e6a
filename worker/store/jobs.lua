#!lua flags=allow-oom
-- Every change of a job's state, each one atomic. ARGV is an operation's name, then its arguments.
--
--   accepted --claim--> running --finish--> successful | failed
--       ^-----release------'        dismiss ends either with `dismissed`
--
-- The job's hash is the truth; RQ's queue only carries its id. An attempt holds a token, and nothing
-- done with an old token counts, so an id that is delivered twice is harmless.
-- allow-oom lets accepted jobs end in a full store; `accept` checks the memory itself.

local RUNNING, COUNTERS, EVENTS = 'ecfem:running', 'ecfem:counters', 'ecfem:events'
local DURATION_BOUNDS_S = { 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300 }

local function job_key(id) return 'ecfem:job:' .. id end
local function blob_key(id) return 'ecfem:blob:' .. id end
local function upload_key(token) return 'ecfem:upload:' .. token end
local function waiting_key(queue) return 'ecfem:waiting:' .. queue end
local function workers_key(queue) return 'ecfem:workers:' .. queue end
local function rq_job_key(id) return 'rq:job:' .. id end
local function rq_queue_key(queue) return 'rq:queue:ecfem-' .. queue end

local time = redis.call('TIME')
local now = time[1] + time[2] / 1e6

local function get(id, ...) return unpack(redis.call('HMGET', job_key(id), ...)) end
local function holds(id, token) return get(id, 'token') == token end
local function count(name) redis.call('HINCRBY', COUNTERS, name, 1) end

local function update(id, ...)
  redis.call('HSET', job_key(id), ...)
  redis.call('PUBLISH', EVENTS, id)
end

-- Writes the record that RQ's JSONSerializer would, here so that it is atomic with the job's own.
local function enqueue(id, queue, push)
  local call = cjson.encode({ 'worker.attempt.run_job', cjson.null, { id }, {} })
  redis.call('HSET', rq_job_key(id), 'data', call, 'origin', 'ecfem-' .. queue, 'status', 'queued')
  redis.call(push, rq_queue_key(queue), id)
  redis.call('SADD', 'rq:queues', rq_queue_key(queue))
  redis.call('ZADD', waiting_key(queue), 'NX', now, id)
end

local function dequeue(id, queue)
  redis.call('ZREM', waiting_key(queue), id)
  redis.call('LREM', rq_queue_key(queue), 0, id)
  redis.call('DEL', rq_job_key(id))
end

local function end_attempt(id)
  local token = get(id, 'token')
  if token then redis.call('UNLINK', upload_key(token)) end
  redis.call('HDEL', job_key(id), 'token')
  redis.call('ZREM', RUNNING, id)
end

local function observe_duration(kind, seconds)
  for _, bound in ipairs(DURATION_BOUNDS_S) do
    redis.call('HINCRBY', COUNTERS, 'duration ' .. kind .. ' ' .. bound, seconds <= bound and 1 or 0)
  end
  count('duration ' .. kind .. ' +Inf')
  redis.call('HINCRBYFLOAT', COUNTERS, 'seconds ' .. kind, seconds)
end

local function end_job(id, status, ...)
  local kind, started, keep_s, alias = get(id, 'kind', 'started', 'keep_s', 'alias')
  end_attempt(id)
  update(id, 'status', status, 'finished', now, ...)
  for _, key in ipairs({ job_key(id), blob_key(id), alias or nil }) do redis.call('EXPIRE', key, keep_s) end
  count('ended ' .. kind .. ' ' .. status)
  if started and status ~= 'dismissed' then observe_duration(kind, now - started) end
end

local function fail(id, failure)
  count('failures ' .. cjson.decode(failure).code)
  end_job(id, 'failed', 'message', 'Failed', 'error', failure)
end

-- `failure` is what the job fails with once it has used its attempts; without one, the attempt is free.
local function release(id, max_attempts, failure)
  if not failure then
    redis.call('HINCRBY', job_key(id), 'attempts', -1)
  elseif tonumber((get(id, 'attempts'))) >= tonumber(max_attempts) then
    fail(id, failure)
    return 'failed'
  end
  end_attempt(id)
  enqueue(id, get(id, 'queue'), 'LPUSH')
  redis.call('HDEL', job_key(id), 'started')
  update(id, 'status', 'accepted', 'progress', 0, 'message', 'Interrupted; waiting to run again')
  count('requeued')
  return 'accepted'
end

local function is_full(share, incoming)
  local info = redis.pcall('INFO', 'memory')
  local function figure(name) return tonumber(string.match(info, '\n' .. name .. ':(%d+)')) or 0 end
  if type(info) ~= 'string' or figure('maxmemory') == 0 then return false end
  return figure('used_memory') - figure('mem_not_counted_for_evict') + incoming > share * figure('maxmemory')
end

local operations = {}

-- An alias stands for an earlier job. `replay` returns it for the same request, whatever became of it;
-- `share` returns it unless it ended without a result.
function operations.accept(id, format, kind, queue, request, keep_s, max_waiting, memory_share, alias, reuse)
  if get(id, 'status') then return { 'created', id } end
  local earlier = alias and redis.call('GET', alias)
  if earlier then
    local status, its_kind, its_request = get(earlier, 'status', 'kind', 'request')
    if status and reuse == 'replay' then
      return { its_kind == kind and its_request == request and 'found' or 'conflict', earlier }
    elseif status and status ~= 'failed' and status ~= 'dismissed' then
      return { 'found', earlier }
    elseif status then
      redis.call('HDEL', job_key(earlier), 'alias')
    end
  end
  if redis.call('ZCARD', waiting_key(queue)) >= tonumber(max_waiting) then return { 'queue-full', '' } end
  if is_full(tonumber(memory_share), #request) then return { 'store-full', '' } end
  redis.call('HSET', job_key(id), 'format', format, 'id', id, 'kind', kind, 'queue', queue, 'request', request,
    'status', 'accepted', 'progress', 0, 'message', 'Waiting for a worker', 'attempts', 0, 'created', now,
    'keep_s', keep_s)
  if alias then
    redis.call('SET', alias, id)
    redis.call('HSET', job_key(id), 'alias', alias)
  end
  enqueue(id, queue, 'RPUSH')
  count('accepted ' .. kind)
  return { 'created', id }
end

function operations.claim(id, token, lease_s)
  local status, queue = get(id, 'status', 'queue')
  if status == 'accepted' then
    dequeue(id, queue)
    redis.call('HINCRBY', job_key(id), 'attempts', 1)
    redis.call('ZADD', RUNNING, now + lease_s, id)
    update(id, 'status', 'running', 'token', token, 'started', now, 'message', 'Started')
  end
  return holds(id, token) and redis.call('HGETALL', job_key(id))
end

-- Returns whether the attempt should go on. It writes only when there is news, or the lease has aged.
function operations.renew(id, token, lease_s, progress, message)
  if not holds(id, token) then return 0 end
  if redis.call('ZSCORE', RUNNING, id) - now < 0.8 * lease_s then redis.call('ZADD', RUNNING, now + lease_s, id) end
  local old_progress, old_message = get(id, 'progress', 'message')
  if progress ~= old_progress or message ~= old_message then update(id, 'progress', progress, 'message', message) end
  return 1
end

function operations.succeed(id, token, result, blob_bytes)
  if not holds(id, token) then return 0 end
  if blob_bytes and redis.call('EXISTS', upload_key(token)) == 1 then
    redis.call('RENAME', upload_key(token), blob_key(id))
    redis.call('HSET', job_key(id), 'blob_bytes', blob_bytes)
  end
  end_job(id, 'successful', 'progress', 100, 'message', 'Done', 'result', result)
  return 1
end

function operations.fail(id, token, failure)
  if not holds(id, token) then return 0 end
  fail(id, failure)
  return 1
end

function operations.release(id, token, max_attempts, failure)
  return holds(id, token) and release(id, max_attempts, failure)
end

function operations.dismiss(id)
  local status, queue = get(id, 'status', 'queue')
  if status ~= 'accepted' and status ~= 'running' then return 0 end
  dequeue(id, queue)
  end_job(id, 'dismissed', 'message', 'Cancelled')
  return 1
end

function operations.discard(id)
  operations.dismiss(id)
  local alias = get(id, 'alias')
  if alias then redis.call('DEL', alias) end
  redis.call('PUBLISH', EVENTS, id)
  return redis.call('UNLINK', job_key(id), blob_key(id))
end

-- Returns the jobs whose worker fell silent, each followed by its new status.
function operations.release_expired(max_attempts, failure)
  local released = {}
  for _, id in ipairs(redis.call('ZRANGEBYSCORE', RUNNING, '-inf', now)) do
    redis.call('ZREM', RUNNING, id)
    if get(id, 'status') == 'running' then
      table.insert(released, id)
      table.insert(released, release(id, max_attempts, failure))
    end
  end
  return released
end

-- A worker that dies between taking an id and claiming the job leaves the job in no queue.
function operations.restore_lost(queue)
  if redis.call('ZCARD', waiting_key(queue)) <= redis.call('LLEN', rq_queue_key(queue)) then return end
  local queued = {}
  for _, id in ipairs(redis.call('LRANGE', rq_queue_key(queue), 0, -1)) do queued[id] = true end
  for _, id in ipairs(redis.call('ZRANGE', waiting_key(queue), 0, -1, 'REV')) do
    if get(id, 'status') ~= 'accepted' then
      dequeue(id, queue)
    elseif not queued[id] then
      enqueue(id, queue, 'LPUSH')
    end
  end
end

-- A lease of 0 withdraws the workers.
function operations.announce(queue, lease_s, ...)
  for _, worker in ipairs({ ... }) do redis.call('ZADD', workers_key(queue), now + lease_s, worker) end
  redis.call('ZREMRANGEBYSCORE', workers_key(queue), '-inf', now)
end

-- A lock lasts as long as its holder's claim, so a dead holder blocks nobody.
function operations.lock(key, id, token, ttl_s)
  local holder, its_token = unpack(redis.call('HMGET', key, 'job', 'token'))
  if holder and its_token ~= token and holds(holder, its_token) then return 0 end
  redis.call('HSET', key, 'job', id, 'token', token)
  redis.call('EXPIRE', key, ttl_s)
  return 1
end

return operations[ARGV[1]](unpack(ARGV, 2))
