import { createServer, type AddressInfo } from 'node:net';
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
    const close = serveClient(socket, socket, () => {
      sessions.delete(close);
      socket.destroySoon();
    });
    sessions.add(close);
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
