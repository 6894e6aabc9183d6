const addon = require(process.argv[2]);

function fromLua(number) {
  if (number % 1000 === 0) gc();
  return addon.negate(number);
}

for (let i = 0; i < 2; i++) console.log(addon.runScript(process.argv[3], fromLua));
