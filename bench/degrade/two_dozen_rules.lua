-- A short list of rules, but with millions of paths through it.
print(require("support.varied_rules")(24, 300))
