import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { createBirpc } from 'birpc';

/** Remote calls over a socket, one JSON message to a line. Calls fail once the socket has closed. */
export function callsOver<Remote extends object>(socket: Socket, functions: object, timeout = -1) {
  const remote = createBirpc<Remote, object>(functions, {
    post: (line: string) => socket.write(`${line}\n`),
    on: (receive) =>
      createInterface(socket)
        .on('line', receive)
        .on('error', () => socket.destroy()),
    serialize: (message) =>
      JSON.stringify(message, (_key, value) => (value instanceof Error ? value.stack : value)),
    deserialize: JSON.parse,
    timeout,
  });
  socket.setNoDelay().on('close', () => remote.$close(new Error('The extension host has ended.')));
  return remote;
}
