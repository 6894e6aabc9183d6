"""`--luajit`, with `luajit` as the authority."""


def test_the_flag_defines_jit(lua):
    probe = "print(jit.version:match('^LuaJIT 2%.1'), jit.version_num, jit == require 'jit')"
    assert lua.run("--luajit", "-e", probe).stdout == "LuaJIT 2.1\t20100\ttrue\n"
    assert lua.run("-e", "print(jit, require('jit').version_num)").stdout == "nil\tnil\n"


def test_the_environment_stands_for_the_flag(lua):
    for setting, expected in [("1", "table\n"), ("0", "nil\n"), ("", "nil\n")]:
        result = lua.run("-e", "print(type(jit))", env={"FROSTLUA_LUAJIT": setting})
        assert result.stdout == expected
