#ifndef FROSTLUA_FFI_CALLS_H
#define FROSTLUA_FFI_CALLS_H

#include "src/precommondefs.h"

#define FROSTLUA_REGISTERS                                                                           \
    long a, long b, long c, long d, long e, long f, long g, long h, long i, long j, long k, \
    long l, double x0, double x1, double x2, double x3, double x4, double x5, double x6, double x7

RPY_EXTERN long frostlua_ffi_start(long attention, long handler);
RPY_EXTERN long frostlua_ffi_errno(void);
RPY_EXTERN void frostlua_ffi_set_errno(long code);
RPY_EXTERN long frostlua_ffi_call_for_word(FROSTLUA_REGISTERS, long function);
RPY_EXTERN double frostlua_ffi_call_for_real(FROSTLUA_REGISTERS, long function);
RPY_EXTERN void frostlua_ffi_call(long signature, long function, long buffer);
RPY_EXTERN long frostlua_ffi_new_signature(const char *description, long length, long count);
RPY_EXTERN long frostlua_ffi_new_closure(long signature, long number);
RPY_EXTERN long frostlua_ffi_fail_callback(void);
RPY_EXTERN long frostlua_ffi_is_in_c_library(long function);
RPY_EXTERN long frostlua_ffi_brief_caller(long word_count);
RPY_EXTERN long frostlua_ffi_machine(void);

#endif
