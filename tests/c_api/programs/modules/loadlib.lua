local path
for template in package.cpath:gmatch("[^;]+") do
  local candidate = template:gsub("%?", "lfs")
  if not path and io.open(candidate) then path = candidate end
end

local open = package.loadlib(path, "luaopen_lfs")
print(type(open), type(open().dir), debug.getinfo(open).what, pcall(string.dump, open))
print(package.loadlib(path, "absent"))
print(package.loadlib("./absent.so", "luaopen_absent"))

local file = io.open("broken.so", "w")
file:write(("not a library"):rep(100))
file:close()
print(pcall(require, "broken"))

-- The name of the entry point comes from the name of the module.
os.execute(("cp %s v2-lfs.so && cp %s renamed.so"):format(path, path))
print(type(require("v2-lfs").dir))
print(pcall(require, "renamed"))
print(select(2, pcall(require, "renamed.inner")):match("no module 'renamed.inner'[^\n]*"))
