// Joins a machine's port to a client on this computer, for the debugger and the command line alike.
import type { Launched, Settings } from '../../core/chips/definition';
import { PORTS } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import type { Answer, Bridge, Port, Timeline } from '../../core/machine/port';
import type { Listener, System } from '../host/system';
import { bytesIn, LineCutter, lineOf } from './lines';

/** The run that a link leads to. */
export interface Side extends Timeline {
  /** Every use of the timeline goes inside this. */
  atLatest<Result>(action: () => Result): Result;
  say(text: string): void;
}

const RETRY_MILLISECONDS = 30;
const BYTES_LOGGED = 16;
/** Any web page can have a browser post lines of its choice to this computer. */
const WEB_REQUEST = /^(GET|HEAD|POST|OPTIONS) /;

/** Listens where the settings ask, if they do. `open` is used again if it is at that place already. */
export async function listenerFor(
  settings: Settings = {},
  system: System,
  open?: Listener,
): Promise<Listener | undefined> {
  const port = PORTS.find(({ name }) => name in settings);
  if (!port) return undefined;
  const tcpPort = Number(settings[port.name]);
  if (open?.tcpPort === tcpPort) return open;
  if (!system.listen) {
    throw new InputError(
      `'${port.name}' needs a TCP port, and a browser has none; use the desktop or the command line`,
    );
  }
  try {
    return await system.listen(tcpPort);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`'${port.name}' cannot listen on TCP port ${tcpPort}: ${error.message}`);
  }
}

export class PortLink {
  isLogging = false;
  listener: Listener | undefined = undefined;
  /** Undefined while there is no client. */
  private lines: LineCutter | undefined = undefined;
  private retryTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  private constructor(
    readonly port: Port,
    private readonly bridge: Bridge,
    private readonly side: Side,
  ) {}

  /** Undefined if the machine has no port. */
  static to({ definition: { port }, rig }: Launched, side: Side): PortLink | undefined {
    return port && new PortLink(port, port.bridge(rig.units[0], side), side);
  }

  get status(): string {
    const { port, listener } = this;
    if (!listener) return `${port.title}: not listening; the launch attribute '${port.name}' opens it to a client.`;
    return `${port.title}: ${this.lines ? 'a client is connected to' : 'waiting for a client on'} TCP port ${listener.tcpPort}.`;
  }

  serve(listener: Listener): void {
    this.listener = listener;
    listener.serve({
      came: () => this.plug(true),
      left: () => this.plug(false),
      sent: (text) => {
        for (const line of this.lines?.take(text) ?? []) if (this.lines) this.hear(line);
      },
    });
    this.side.say(this.status);
  }

  /** As if a client had sent it. Returns the outcome in words. */
  send(line: string): string {
    const answer = this.exchange(this.messageIn(line));
    return answer ? `${this.summaryOf(answer)}\n${lineOf(answer.reply)}` : 'There is no reply.';
  }

  /** For when what a client remembers of the machine no longer holds. Returns whether there was one. */
  dismiss(reason: string): boolean {
    if (!this.lines) return false;
    this.lines = undefined;
    this.listener?.hangUp();
    this.side.say(`${this.port.title}: the client is disconnected, since ${reason}.`);
    return true;
  }

  /** For a machine that has taken on the state of one whose client was dismissed. */
  unplug(): void {
    this.side.atLatest(() => this.bridge.plug(false));
  }

  /** Leaves the machine as it is. A listener that is `passedOn` stays open. */
  close(passedOn?: Listener): void {
    clearTimeout(this.retryTimer);
    if (this.listener !== passedOn) this.listener?.close();
    this.listener = this.lines = undefined;
  }

  private plug(isIn: boolean): void {
    this.lines = isIn ? new LineCutter() : undefined;
    this.side.atLatest(() => this.bridge.plug(isIn));
    this.side.say(this.status);
  }

  private hear(line: string): void {
    try {
      if (WEB_REQUEST.test(line)) {
        this.dismiss('it is a web browser');
        return this.plug(false);
      }
      const answer = this.exchange(this.messageIn(line));
      if (answer) this.listener?.send(`${lineOf(answer.reply)}\r\n`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.isLogging) this.side.say(`${this.port.name} > ignored: ${error.message}`);
    }
  }

  private messageIn(line: string): Uint8Array {
    const bytes = bytesIn(line);
    if (!bytes) throw new InputError('a message is bytes of two hex digits each, with spaces between');
    const problem = this.port.problemWith(bytes);
    if (problem !== undefined) throw new InputError(problem);
    return bytes;
  }

  private exchange(message: Uint8Array): Answer | undefined {
    if (this.isLogging) this.log('>', this.port.describe(message), message);
    const answer = this.side.atLatest(() => this.bridge.exchange(message));
    if (this.isLogging && answer) this.log('<', this.summaryOf(answer), answer.reply);
    this.retryLater();
    return answer;
  }

  private retryLater(): void {
    if (!this.bridge.isHolding || this.retryTimer) return;
    this.retryTimer = setTimeout(() => {
      this.retryTimer = undefined;
      if (this.side.canAdvance) this.side.atLatest(() => this.bridge.retry());
      this.retryLater();
    }, RETRY_MILLISECONDS);
  }

  private summaryOf({ reply, author }: Answer): string {
    return `${this.port.describe(reply)}, from ${author}`;
  }

  private log(arrow: string, summary: string, bytes: Uint8Array): void {
    const more = bytes.length > BYTES_LOGGED ? ' …' : '';
    this.side.say(`${this.port.name} ${arrow} ${summary} [${lineOf(bytes.subarray(0, BYTES_LOGGED))}${more}]`);
  }
}
