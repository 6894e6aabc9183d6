print(({false, [1] = true})[1], ({[1] = true, false})[1], ({tostring(1), [1] = 2})[1])
print((function(...) return arg == _G.arg end)(1))
local größe = 0b101
print(größe, [[a [[ b]], "\x41\u{42}\"\\\'")
for _, source in ipairs {[["\q"]], [["\xzz"]], [["\u{zz}"]], "0b12"} do
  print(loadstring("return " .. source) ~= nil)
end
print(loadstring(string.dump(function() local größe = 0b11 return größe end))())
print(loadstring("return {false, [1] = true} --" .. ("x"):rep(600000))()[1])
local inner = loadstring(string.dump(function() return function(größe, b) return größe + 1LL end end))
print(debug.getlocal(inner(), 1), debug.getinfo(inner(), "u").nparams, inner()(0b11))
print(require "jit.util".funcinfo(loadstring(string.dump(inner))()).params)
