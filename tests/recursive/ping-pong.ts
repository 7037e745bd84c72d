export const PING = 'type Ping = !unit.Ping\nping : Ping -> unit\n';
export const PONG =
  'pong d = let u,d = receive d in pong d\nmain = let c,d = new Ping in fork (pong d); ping c';
