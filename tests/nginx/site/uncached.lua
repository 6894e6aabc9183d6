ngx.print("before ", type(jit))
