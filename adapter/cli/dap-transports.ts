// The debug adapter's transports under Node: standard input and output, or a local port.
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { InputError } from '../../core/machine/errors';
import { serveClient } from '../dap/server';
import { StreamChannel } from '../host/node/stream-channel';
import { NODE } from '../host/node/system';

const LOOPBACK = '127.0.0.1';
const FIRST_HEADER = 'content-length:';

/** On stdio, settles when the client has gone. On a port, serves any number of clients until it is interrupted. */
export function serveDap(port?: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = port === undefined ? serveStdio(resolve) : servePort(port, resolve, reject);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, stop);
  });
}

function serveStdio(done: () => void): () => void {
  return serveClient(new StreamChannel(process.stdin, process.stdout), NODE, () => {
    process.stdin.destroy();
    done();
  });
}

function servePort(port: number, done: () => void, failed: (error: Error) => void): () => void {
  const sessions = new Set<() => void>();
  const server = createServer({ noDelay: true }, (socket) => {
    let close = (): void => void socket.destroy();
    const end = (): void => close();
    sessions.add(end);
    socket.on('error', end).on('close', () => sessions.delete(end));
    admit(socket, () => (close = serveClient(new StreamChannel(socket, socket), NODE, () => socket.destroySoon())));
  });
  server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    failed(new InputError(`cannot listen on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}`));
  });
  server.listen(port, LOOPBACK, () => {
    process.stderr.write(`Listening on ${LOOPBACK}:${(server.address() as AddressInfo).port}\n`);
  });
  return () => {
    for (const close of sessions) close();
    server.close(done);
  };
}

/** Any web page can POST a DAP request to a local port. Its first bytes are then HTTP's, so check those. */
function admit(socket: Socket, serve: () => void): void {
  let seen = Buffer.alloc(0);
  socket.on('data', function look(chunk: Buffer) {
    seen = Buffer.concat([seen, chunk]);
    const start = seen.toString('latin1', 0, FIRST_HEADER.length).toLowerCase();
    if (!FIRST_HEADER.startsWith(start)) return void socket.destroy();
    if (start !== FIRST_HEADER) return;
    socket.off('data', look).pause().unshift(seen);
    serve();
    socket.resume();
  });
}
