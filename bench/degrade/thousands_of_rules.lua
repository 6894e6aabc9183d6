-- So many rules, passed over so few times, that compiling them would never pay.
print(require("support.varied_rules")(5000, 1))
