// The thread that holds a listener's sockets. It passes each line to the main thread, or answers for it while that builds.
import { createBirpc, type ChannelOptions } from 'birpc';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData, type MessagePort, type Worker } from 'node:worker_threads';
import { PORTS } from '../../../core/launch/options';
import { InputError } from '../../../core/machine/errors';
import type { BridgeSnapshot } from '../../../core/machine/port';
import { LineCutter, lineOf, messageIn } from '../../runtime/port/lines';
import type { ClientEvent } from '../system';

export const THREAD_NAME = 'pocket-debug listener';

export interface MainCalls {
  hear(event: ClientEvent): Promise<string | undefined>;
  snapshot(): BridgeSnapshot;
  catchUp(missed: readonly ClientEvent[]): void;
}

export interface ThreadCalls {
  /** Returns the reason if it cannot. */
  open(tcpPort: number): Promise<string | undefined>;
  standIn(port: string): Promise<BridgeSnapshot>;
  resume(): Promise<void>;
  hangUp(): void;
}

/** A client that reconnects can be here before we have heard that it left. */
const GRACE = { tries: 3, milliseconds: 20 };
const REASONS: Partial<Record<string, string>> = {
  EADDRINUSE: 'it is in use; end the other session, or choose another',
  EACCES: 'permission denied',
};

export function rpcOver(port: MessagePort | Worker): ChannelOptions & { timeout: number } {
  return { post: (data: unknown) => port.postMessage(data), on: (hear) => port.on('message', hear), timeout: -1 };
}

/** Returns false, and does nothing, in any other thread. */
export function serveListenerThread(): boolean {
  if (!parentPort || workerData !== THREAD_NAME) return false;
  new ListenerThread(parentPort);
  return true;
}

class ListenerThread {
  private readonly main;
  private client: Socket | undefined;
  private standingIn: { answer: (line: string) => string | undefined; missed: ClientEvent[] } | undefined;
  /** Lines and changes of mode take turns, so that each line is answered by one thread, and in order. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(parent: MessagePort) {
    const calls: ThreadCalls = {
      open: (tcpPort) => this.open(tcpPort),
      standIn: (port) => this.inTurn(() => this.standIn(port)),
      resume: () => this.inTurn(() => this.resume()),
      hangUp: () => void this.client?.destroy(),
    };
    this.main = createBirpc<MainCalls, ThreadCalls>(calls, rpcOver(parent));
  }

  private async open(tcpPort: number): Promise<string | undefined> {
    for (const host of ['127.0.0.1', '::1']) {
      const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => void this.serve(socket));
      try {
        await once(server.listen({ host, port: tcpPort }), 'listening');
        server.on('error', () => undefined);
      } catch (error) {
        const { code = '', message } = error as NodeJS.ErrnoException;
        // A computer need not have IPv6. But if another program has that port, clients would reach it first.
        if (host !== '::1' || code === 'EADDRINUSE') return REASONS[code] ?? message;
      }
    }
    return undefined;
  }

  private async serve(socket: Socket): Promise<void> {
    socket.setEncoding('latin1').on('error', () => undefined);
    for (let tries = 0; this.client && tries < GRACE.tries; tries++) {
      await sleep(GRACE.milliseconds);
      await this.queue;
    }
    if (this.client) return void socket.destroy();
    this.client = socket;
    const lines = new LineCutter();
    await this.tell({ kind: 'came' });
    try {
      for await (const text of socket as AsyncIterable<string>) {
        for (const line of lines.take(text)) {
          const reply = await this.tell({ kind: 'line', line });
          // A client that does not read is not listened to either.
          if (reply !== undefined) await new Promise((resolve) => socket.write(`${reply}\r\n`, 'latin1', resolve));
        }
      }
    } catch {
      // A connection that breaks has ended like any other.
    }
    this.client = undefined;
    await this.tell({ kind: 'left' });
  }

  private tell(event: ClientEvent): Promise<string | undefined> {
    return this.inTurn(async () => {
      if (!this.standingIn) return this.main.hear(event);
      this.standingIn.missed.push(event);
      return event.kind === 'line' ? this.standingIn.answer(event.line) : undefined;
    });
  }

  private async standIn(name: string): Promise<BridgeSnapshot> {
    const [port] = PORTS.filter((known) => known.name === name);
    const snapshot = await this.main.snapshot();
    const exchange = port.standIn(structuredClone(snapshot));
    const answer = (line: string): string | undefined => {
      try {
        const reply = exchange(messageIn(port, line));
        return reply && lineOf(reply);
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    };
    this.standingIn = { answer, missed: [] };
    return snapshot;
  }

  private async resume(): Promise<void> {
    const { missed = [] } = this.standingIn ?? {};
    this.standingIn = undefined;
    await this.main.catchUp(missed);
  }

  private inTurn<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(action);
    this.queue = result.catch(() => undefined);
    return result;
  }
}
