"""The sampling profiler, and the names of compiled code for `perf`.

A signal handler takes each sample from start to end. It only reads the VM: compiled code is never
left, no frame is forced and nothing is allocated, so a profiled run compiles what any other would.
"""
