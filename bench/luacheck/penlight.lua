-- Debian's luacheck checks every file of Penlight: a large program that is over in seconds.
local lfs, luacheck = require "lfs", require "luacheck"

local folder = debug.getinfo(require("pl.utils").split).source:match("@(.*)/")
local files = {}
for name in lfs.dir(folder) do
  if name:find("%.lua$") then files[#files + 1] = folder .. "/" .. name end
end
table.sort(files)

local report = luacheck.check_files(files, { std = "min" })
for number, issues in ipairs(report) do
  for _, issue in ipairs(issues) do print(number, issue.line, luacheck.get_message(issue)) end
end
print(#files, report.warnings, report.errors)
