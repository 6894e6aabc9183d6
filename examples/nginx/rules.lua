-- The first rule whose conditions all hold decides. Edit them, and reload nginx.
return {
  { status = 403, when = { { "path", "starts", "/admin" }, { "role", "is_not", "admin" } } },
  { status = 405, when = { { "method", "is", "DELETE" }, { "path", "starts", "/orders" } } },
  { status = 413, when = { { "size", "above", 100000 } } },
}
