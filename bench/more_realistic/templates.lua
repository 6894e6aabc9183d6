-- 12 message templates of about 40 parts each, with conditions, lists and filters.
local freeze = ujit and ujit.immutable or function(t) return t end
local random = require("support.random")(23)

local filters = freeze {
  plain = function(value) return value end,
  upper = function(value) return value:upper() end,
  quoted = function(value) return '"' .. value .. '"' end,
}
local WORDS, FLAGS = { "name", "city", "plan", "agent" }, { "new", "late", "member" }
local function parts(count, depth)
  local list = {}
  for i = 1, count do
    local kind = random(depth > 0 and 12 or 9)
    if kind <= 5 then list[i] = { kind = "text", text = ("some words "):rep(random(3)) }
    elseif kind <= 9 then
      list[i] = { kind = "value", field = WORDS[random(4)],
                  filter = ({ "plain", "plain", "plain", "upper", "quoted" })[random(5)] }
    elseif kind <= 11 then
      list[i] = { kind = "if", field = FLAGS[random(3)], yes = parts(3, depth - 1), no = parts(1, 0) }
    else list[i] = { kind = "each", field = "contacts", body = parts(3, 0) } end
  end
  return list
end
local templates = {}
for i = 1, 12 do templates["message" .. i] = parts(20, 1) end
freeze(templates)

local function expand(template, view, out)
  for _, part in ipairs(template) do
    local kind = part.kind
    if kind == "text" then out[#out + 1] = part.text
    elseif kind == "value" then out[#out + 1] = filters[part.filter](view[part.field])
    elseif kind == "if" then expand(view[part.field] and part.yes or part.no, view, out)
    else for _, item in ipairs(view[part.field]) do expand(part.body, item, out) end end
  end
  return out
end

local function person()
  local view = {}
  for _, field in ipairs(WORDS) do view[field] = field .. random(999) end
  return view
end
local views = {}
for i = 1, 5000 do
  local view = person()
  view.template, view.contacts = "message" .. random(12), {}
  for _, flag in ipairs(FLAGS) do view[flag] = random(3) == 1 end
  for j = 1, random(3) do view.contacts[j] = person() end
  views[i] = view
end
local checksum = 0
for _ = 1, 200 do
  for i = 1, #views do
    local text = table.concat(expand(templates[views[i].template], views[i], {}))
    checksum = (checksum * 31 + #text + text:byte(40)) % 1000000007
  end
end
print(checksum)
