"""Programs that pass values between Lua and C."""
