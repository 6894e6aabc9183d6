/* As under systemd's MemoryDenyWriteExecute: hot code is specialized and interpreted, in every state. */
#include "host.h"
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

int main(void)
{
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, PROT_WRITE | PROT_EXEC),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, PROT_WRITE | PROT_EXEC, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    struct sock_fprog filter = {sizeof steps / sizeof *steps, steps};
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) || prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter))
        return 1;
    for (int i = 0; i < 2; i++)
        run(fresh(), "local jit, n, t = require 'jit', 0, {} jit.on() "
                     "for i = 1, 1e5 do n = n + #('abc'):match 'b+' t[i] = i * 7919 % 1000 end "
                     "table.sort(t) table.sort(t, function(a, b) return a > b end) "
                     "local function f(i) if i > 0 then return f(i - 1) end end f(1e5) "
                     "print(n, (('ab'):rep(1e5):gsub('a.', '')), jit.status())");
    run(fresh(), "local rules, sum = {}, 0 for i = 1, 100 do rules[i] = {size = i} end ujit.immutable(rules) "
                 "for size = 1, 1000 do for i, rule in ipairs(rules) do "
                 "if rule.size == size then sum = sum + i end end end "
                 "print(sum, require('jit').stats().residuals)");
}
