// A TCP port on the loopback addresses, and on no other.
import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { InputError } from '../../../core/machine/errors';
import type { Listener, Visitor } from '../system';

/** A client that reconnects can be here before we have heard that it left. */
const GRACE_MILLISECONDS = 50;
const REASONS: Partial<Record<string, string>> = {
  EADDRINUSE: 'it is in use; end the other session, or choose another',
  EACCES: 'permission denied',
};

export async function listen(tcpPort: number): Promise<Listener> {
  const listener = new LoopbackListener(tcpPort);
  for (const address of ['127.0.0.1', '::1']) {
    try {
      await listener.open(address);
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      // A computer need not have IPv6. But if another program has that port, clients would reach it first.
      if (address === '::1' && code !== 'EADDRINUSE') continue;
      listener.close();
      throw new InputError(REASONS[code] ?? message);
    }
  }
  return listener;
}

class LoopbackListener implements Listener {
  private readonly servers: Server[] = [];
  private visitor: Visitor | undefined = undefined;
  private client: Socket | undefined = undefined;

  constructor(readonly tcpPort: number) {}

  async open(host: string): Promise<void> {
    const server = createServer({ noDelay: true, pauseOnConnect: true }, (socket) => this.greet(socket));
    await once(server.unref().listen({ host, port: this.tcpPort }), 'listening');
    this.servers.push(server.on('error', () => undefined));
  }

  serve(visitor: Visitor): void {
    this.hangUp();
    this.visitor = visitor;
  }

  /** A client that does not read is not listened to either. */
  send(text: string): void {
    if (this.client?.write(text, 'latin1') === false) this.client.pause();
  }

  hangUp(): void {
    this.client?.destroy();
    this.client = undefined;
  }

  close(): void {
    this.hangUp();
    this.visitor = undefined;
    for (const server of this.servers.splice(0)) server.close();
  }

  private greet(socket: Socket): void {
    // An error is followed by `close`.
    socket.unref().on('error', () => undefined);
    if (this.admit(socket)) return;
    setTimeout(() => this.admit(socket) || socket.destroy(), GRACE_MILLISECONDS).unref();
  }

  private admit(socket: Socket): boolean {
    const { visitor } = this;
    if (this.client || !visitor || socket.destroyed) return false;
    this.client = socket;
    socket.on('data', (bytes) => this.client === socket && visitor.sent(bytes.toString('latin1')));
    socket.on('drain', () => socket.resume());
    const leave = (): void => {
      if (this.client !== socket) return;
      this.client = undefined;
      visitor.left();
    };
    // On a busy computer, `close` can come later than the grace allows.
    for (const event of ['end', 'error', 'close']) socket.on(event, leave);
    visitor.came();
    socket.resume();
    return true;
  }
}
