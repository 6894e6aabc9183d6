-- A request for /NAME runs `pages.NAME`.
local GENERATION = "first"
local shared = ngx.shared.shared
local handlers, pages = {}, {}

function handlers.start_worker()
  assert(ngx.timer.at(0, function() shared:set(GENERATION .. ngx.worker.id(), ngx.worker.pid()) end))
end

function handlers.access()
  if ngx.var.arg_refuse then
    pcall(ngx.exit, tonumber(ngx.var.arg_refuse))
    error("ngx.exit has returned")
  end
  ngx.ctx.user = ngx.var.arg_user
end

function handlers.content()
  return pages[ngx.var.uri:sub(2)]()
end

function handlers.in_thread(a, b)
  return a + b, type(jit)
end

function pages.engine() ngx.print(ujit and "frostlua" or "LuaJIT") end

function pages.user() ngx.print(ngx.ctx.user) end

function pages.fail() error("on purpose") end

function pages.redirect() return ngx.redirect(ngx.unescape_uri(ngx.var.arg_to)) end

function pages.body()
  ngx.req.read_body()
  ngx.print(ngx.req.get_post_args().word)
end

function pages.subrequests()
  local a, b = ngx.location.capture_multi{ { "/timers" }, { "/redirect?to=/a" } }
  ngx.print(a.body, " ", b.status)
end

local function fetch(user)
  local socket = ngx.socket.tcp()
  assert(socket:connect("127.0.0.1", ngx.var.server_port))
  assert(socket:send{ "GET /user?user=", user, " HTTP/1.0\r\n\r\n" })
  assert(socket:receiveuntil("\r\n\r\n")())
  return assert(socket:receive("*a"))
end

function pages.cosocket() ngx.print(coroutine.wrap(fetch)("wrapped"), " ", fetch("plain")) end

function pages.threads()
  local sleeper = ngx.thread.spawn(function() ngx.sleep(1000) end)
  local first, second = ngx.thread.spawn(fetch, "one"), ngx.thread.spawn(fetch, "two")
  local failed = ngx.thread.spawn(function() ngx.sleep(0.001) error("on purpose") end)
  for _, thread in ipairs{ first, second, failed } do ngx.print(select(2, ngx.thread.wait(thread)), " ") end
  ngx.print(ngx.thread.kill(sleeper))
end

function pages.timers()
  local done, seen = require("ngx.semaphore").new(), {}
  local function tick(_, number)
    seen[#seen + 1] = number
    if number < 3 then assert(ngx.timer.at(0.001, tick, number + 1)) else done:post() end
  end
  assert(ngx.timer.at(0, tick, 1))
  assert(done:wait(100))
  ngx.print(table.concat(seen, " "))
end

function pages.regex()
  local text, words = ngx.var.arg_text, {}
  for found in ngx.re.gmatch(text, "[a-z]+", "jo") do words[#words + 1] = found[0] end
  ngx.print(table.concat(words, "+"), " ", ngx.re.match(text, [[(?<n>\d+)]], "jo").n, " ",
            (ngx.re.gsub(text, [[\d]], function(found) return 9 - found[0] end, "jo")))
end

function pages.count() ngx.print((shared:incr(ngx.var.arg_key, 1, 0))) end

function pages.workers()
  for id = 0, ngx.worker.count() - 1 do ngx.print(shared:get(GENERATION .. id) or "", " ") end
end

function pages.generation() ngx.print(GENERATION) end

function pages.thread_pool()
  ngx.print(table.concat({ select(2, ngx.run_worker_thread("pool", "handlers", "in_thread", 1, 2)) }, " "))
end

return handlers
