"""The JIT's drivers, parameters and policies.

May import: `memory`, `process`, `objects`, `bytecode`, `vm.code`, `vm.frame`, `vm.runtime`,
`vm.thread`, `vm.calls.stack`, `vm.residuals.states`, `stdlib.files.stdio`, `stdlib.support.libc`.
"""
