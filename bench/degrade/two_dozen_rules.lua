-- Few enough rules to unroll, but with millions of paths through them.
print(require("support.varied_rules")(24, 300))
