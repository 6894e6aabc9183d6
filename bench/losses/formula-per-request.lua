-- A spreadsheet compiles each formula that a user enters, and applies it to a column of 1,500 rows.
local rows = {}
for i = 1, 1500 do rows[i] = {price = i % 97 + 0.5, units = i % 13, tax = i % 3} end
local forms = {"r.price * r.units + %d", "r.units > 6 and r.price or %d", "math.max(r.price - %d, r.tax)",
  "r.tax == 0 and %d or r.price / r.tax"}
local total = 0
for request = 1, 9000 do
  local source = "local rows = ... local sum = 0 for _, r in ipairs(rows) do sum = sum + ("
    .. forms[request % 4 + 1]:format(request) .. ") end return sum"
  total = total + math.floor(assert(loadstring(source))(rows))
end
print(total)
