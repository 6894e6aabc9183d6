-- Too many rules to unroll, with outcomes that vary.
print(require("support.varied_rules")(400, 15))
