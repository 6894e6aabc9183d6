local socket, mime, ltn12 = require "socket", require "mime", require "ltn12"
local LOOPBACK = "127.0.0.1"

local server = assert(socket.bind(LOOPBACK, 0))
local _, port = server:getsockname()
local client = assert(socket.connect(LOOPBACK, port))
local peer = assert(server:accept())
print(client:send("first line\r\nrest"), peer:receive(), peer:receive(2, "prefix "))
peer:settimeout(0)
print(peer:receive(10))
peer:settimeout(30)

local received = 0
for i = 1, 3000 do
  client:send(("x"):rep(i * 7) .. "\n")
  received = received + #peer:receive()
end
print(received)

peer:send("?")
local readable = socket.select({ client, server }, nil, 30)
print(#readable, readable[1] == client)
peer:close()
print(client:receive("*a"), client:receive())
print(pcall(client.accept, client))
print(pcall(function() client:send() end))

local receiver, sender = socket.udp(), socket.udp()
assert(receiver:setsockname(LOOPBACK, 0))
receiver:settimeout(30)
sender:sendto("datagram\0!", LOOPBACK, (select(2, receiver:getsockname())))
print(#receiver:receive())

print(socket.protect(function() socket.try(nil, "protected") end)())
local pieces = {}
ltn12.pump.all(ltn12.source.string(("data"):rep(5000)),
               ltn12.sink.chain(mime.encode("base64"), (ltn12.sink.table(pieces))))
print(#table.concat(pieces), mime.unb64(pieces[1]:sub(1, 8)))
