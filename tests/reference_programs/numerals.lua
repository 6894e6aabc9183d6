-- Numbers to text with every flag, and text to numbers in every kind of base.
for _, flags in ipairs{"", "-", "+", " ", "#", "0", "-0", "+0#"} do
  for _, size in ipairs{"", "9", ".0", ".3", "12.4"} do
    for conversion in ("dioxXueEfgGs"):gmatch(".") do
      local format = "%" .. flags .. size .. conversion
      io.write(format)
      for _, n in ipairs{0, 1, -58, 0.5, 2.5, 99999.95, 1e-5, 2 ^ 40, "15"} do
        io.write("|", format:format(n))
      end
      print(conversion:find("[efgEG]") and format:format(-1 / 0) .. format:format(3e-120))
    end
  end
end

for _, sign in ipairs{"", "-", "+", " ", "- "} do
  for _, digits in ipairs{"", "0", "101", "19", "fF", "zZ", "0x", "0x1f", "0X1P4", "0x.8", "1e2",
      "1e", "1.5", ".", "1 ", "1 1", "inf", "ffffffffffffffffff"} do
    local text = sign .. digits
    print(text, tonumber(text), tonumber(text, 2), tonumber(text, 8), tonumber(text, 10),
      tonumber(text, 16), tonumber(text, 36), pcall(function() return text + 1 end))
  end
end
