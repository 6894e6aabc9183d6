local expect = require "outcomes"
local results, failure = expect.results, expect.failure
local floor, ceil, fmod, huge = math.floor, math.ceil, math.fmod, math.huge

-- `results` compares printed values, so it tells the two zeros apart.
local minus_zero, nan = tonumber("-0"), tonumber("nan")

results(floor(2.5), floor(-2.5), floor(0.5), floor(minus_zero), floor("7.9"), floor(-huge))(
  2, -3, 0, minus_zero, 7, -huge)
results(ceil(2.5), ceil(-2.5), ceil(-0.5), ceil(0.0), ceil(1e300))(3, -2, minus_zero, 0, 1e300)
for _, power in ipairs{2^31, 2^51, 2^52} do
  assert(floor(power - 0.5) == power - 1 and ceil(power - 0.5) == power)
  assert(floor(0.5 - power) == -power and math.abs(floor(0.5 - power)) == power)
end
results(math.abs(-3), math.abs(minus_zero), math.abs(-huge), floor(nan))(3, 0, huge, nan)

assert(math.mod == fmod)
results(fmod(7, 3), fmod(-7, 3), fmod(7, -3), fmod(-6, 3), fmod(5.5, 2), fmod(1, huge))(
  1, -1, 1, minus_zero, 1.5, 1)
results(math.modf(-2.25))(-2, -0.25)
results(math.modf(-0.25))(minus_zero, -0.25)
results(math.modf(-3))(-3, minus_zero)
results(math.modf(huge))(huge, 0)
results(math.frexp(-12))(-0.75, 4)
results(math.ldexp(0.75, 4), math.ldexp(1, 5000), math.ldexp(1, -5000))(12, huge, 0)

results(math.min(3, "1", 2.5), math.max(3, 1, 4.5), math.max(-1))(1, 4.5, -1)
results(math.max(nan, 1), math.max(1, nan), math.min(0, minus_zero))(nan, 1, 0)
failure("bad argument #1 to '?' (number expected, got no value)", math.max)
failure("bad argument #3 to '?' (number expected, got table)", math.min, 1, 2, {})

-- Outside their domains, functions give NaN or an infinity and no error.
for _, value in ipairs{math.sqrt(-1), math.log(-1), math.asin(2), math.sin(huge), fmod(1, 0),
                       math.pow(-8, 0.5)} do
  assert(value ~= value)
end
results(math.log(0), math.exp(1000), math.pow(0, -1), math.sqrt(minus_zero))(
  -huge, huge, huge, minus_zero)
results(math.deg(math.pi), math.rad(180), math.atan2(0, -1), math.log10(1000), math.sqrt(16))(
  180, math.pi, math.pi, 3, 4)
for name, value in pairs{sin = 0.4794255386042, cos = 0.87758256189037, tan = 0.54630248984379,
                         asin = 0.5235987755983, acos = 1.0471975511966, atan = 0.46364760900081,
                         sinh = 0.52109530549375, cosh = 1.1276259652064, tanh = 0.46211715726001,
                         exp = 1.6487212707001, log = -0.69314718055995} do
  results(math[name](0.5))(value)
end

-- The sequences of glibc's rand
local random = math.random
results(random(), random(100), random(-5, 5))(0.84018771715471, 40, 3)
for seed, third in pairs{[0] = 783100, [42] = 690636, [-7] = 361000} do
  math.randomseed(seed)
  random()
  random()
  results(random(1e6))(third)
end
failure("bad argument #1 to '?' (interval is empty)", random, 0)
failure("bad argument #2 to '?' (interval is empty)", random, 2, 1)
failure("wrong number of arguments", random, 1, 2, 3)
