-- A long list of rules with outcomes that vary, passed over only 75,000 times.
print(require("support.varied_rules")(400, 15))
