-- The calls of `ngx` that most handlers make, over four phases.
local everyday = {}
local counts = ngx.shared.counts

function everyday.access()
  local headers = ngx.req.get_headers()
  if not headers.plan or ngx.req.get_method() == "TRACE" then return ngx.exit(403) end
  local context = ngx.ctx
  context.start = ngx.now()
  context.plan = headers.plan
  context.count = counts:incr(ngx.var.host, 1, 0)
end

function everyday.content()
  local arguments = ngx.req.get_uri_args()
  local route = ngx.re.match(ngx.var.uri, [[^/everyday/(\w+)/(\d+)$]], "jo")
  ngx.header.content_type = "text/plain"
  ngx.say(route[1], " ", ngx.md5(route[2]), " ", ngx.ctx.count, " ",
          ngx.encode_base64(arguments.size), " ", ngx.escape_uri(ngx.var.args))
end

function everyday.headers()
  ngx.header["X-Plan"] = ngx.ctx.plan
end

function everyday.log()
  counts:set("last", ngx.now() - ngx.ctx.start)
  counts:incr(ngx.status, 1, 0)
end

return everyday
