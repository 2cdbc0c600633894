import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { InputError } from '../../core/machine/errors';
import { Client } from './client';
import { Connection } from './connection';
import { breakpointRequests } from './requests/breakpoints';
import { lifecycleRequests } from './requests/lifecycle';
import { memoryRequests } from './requests/memory';
import { motionRequests } from './requests/motion';
import { panelRequests } from './requests/panel';
import { stackRequests } from './requests/stack';
import { variableRequests } from './requests/variables';
import { Session } from './session';

const LOOPBACK = '127.0.0.1';
const FIRST_HEADER = 'content-length:';

const HANDLERS = new Map(
  Object.entries({
    ...lifecycleRequests,
    ...motionRequests,
    ...breakpointRequests,
    ...stackRequests,
    ...variableRequests,
    ...memoryRequests,
    ...panelRequests,
  }),
);

/** These end a replay that other requests wait for. */
const IMPATIENT = new Set(['pause', 'restart', 'terminate', 'disconnect']);

export const REQUEST_NAMES = [...HANDLERS.keys()];

/** Serves one client. The returned function ends the session, saving its card; `onClosed` follows, whoever ends it. */
export function serveClient(input: Readable, output: Writable, onClosed: () => void): () => void {
  const connection = new Connection(input, output);
  const close = (): void => connection.shutdown();
  const session = new Session(new Client(connection), close);
  connection.open({
    handle(command, args, afterwards) {
      const handler = HANDLERS.get(command);
      if (!handler) throw new InputError(`unknown request '${command.slice(0, 100)}'`);
      if (!session.isInitialized && command !== 'initialize') throw new InputError("'initialize' must come first");
      return handler(session, args, afterwards);
    },
    obstacle(command) {
      const driver = session.current?.driver;
      if (IMPATIENT.has(command)) driver?.abandonInterlude();
      return command === 'cancel' ? undefined : driver?.interlude;
    },
    closed() {
      session.current?.end();
      onClosed();
    },
  });
  return close;
}

/** On stdio, settles when the client has gone. On a port, serves any number of clients until it is interrupted. */
export function serveDap(port?: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = port === undefined ? serveStdio(resolve) : servePort(port, resolve, reject);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, stop);
  });
}

function serveStdio(done: () => void): () => void {
  return serveClient(process.stdin, process.stdout, () => {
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
    admit(socket, () => (close = serveClient(socket, socket, () => socket.destroySoon())));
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

/** Any web page can POST to a local port, with a request for a body. It cannot choose the first bytes. */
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
