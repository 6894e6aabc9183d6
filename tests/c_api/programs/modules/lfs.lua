local lfs = require "lfs"

print(lfs.mkdir("folder"), lfs.mkdir("folder"))
for _, name in ipairs { "b", "a", "c" } do
  local file = assert(io.open("folder/" .. name, "w"))
  file:write(name:rep(name:byte()))
  print(lfs.lock(file, "w"), lfs.unlock(file))
  file:close()
  print(pcall(lfs.lock, file, "w"))
end
local names = {}
for name in lfs.dir("folder") do names[#names + 1] = name end
table.sort(names)
print(table.concat(names, " "))
print(lfs.touch("folder/a", 1000, 2000), lfs.link("a", "folder/link", true))
local attributes = lfs.attributes("folder/link")
print(attributes.mode, attributes.size, attributes.modification)
print(lfs.symlinkattributes("folder/link", "mode"), lfs.attributes("absent"))
print(lfs.chdir("folder"), lfs.currentdir():match("%a+$"), io.open("b"):seek("end"))
print(pcall(lfs.dir, "absent"))

-- Only finalizers close these, and there are more of them than a process may have open.
for i = 1, 3000 do
  lfs.dir(".")
  if i % 300 == 0 then collectgarbage() end
end
