// Joins a machine's port to a client on this computer.
import type { Settings } from '../../../core/chips/definition';
import { PORTS } from '../../../core/launch/options';
import { InputError } from '../../../core/machine/errors';
import type { Input } from '../../../core/machine/input';
import type { Machine } from '../../../core/machine/machine';
import type { Answer, Bridge, BridgeSnapshot, Port } from '../../../core/machine/port';
import { afterTimeout, type ClientEvent, type Listener, type System, type Timers } from '../../host/system';
import { lineOf, messageIn } from './lines';
import type { PortTimeline } from './timeline';

interface Reporter {
  /** Takes whole lines. */
  log(text: string): void;
  alert(text: string): void;
}

const RETRY_MILLISECONDS = 30;
/** A game may draw a little before it looks at the card. */
const UNUSED_STORAGE_MILLISECONDS = 5000;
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

/** It lasts as long as the session, and keeps its client while the machine is replaced. */
export class PortLink {
  isLogging = false;
  listener: Listener | undefined;
  private readonly bridge: Bridge;
  private hasClient = false;
  private wasReplaced = false;
  /** Set while catching up with a stand-in: the client's writes, which wait until it is known to be safe to make them. */
  private deferredWrites: Input[] | undefined;
  private cancelRetry: (() => void) | undefined;
  private cancelWarning: (() => void) | undefined;

  constructor(
    readonly port: Port,
    machine: Machine,
    private readonly timeline: PortTimeline,
    private readonly reporter: Reporter,
    private readonly timers: Timers,
  ) {
    const canAdvance = (): boolean => !this.deferredWrites && timeline.canAdvance;
    this.bridge = port.bridge(machine, {
      get canAdvance() {
        return canAdvance();
      },
      advance: (cycles) => timeline.advance(cycles),
      input: (input) =>
        this.deferredWrites && input.kind === 'memory' ? this.deferredWrites.push(input) : timeline.input(input),
    });
  }

  get status(): string {
    const { port, listener } = this;
    if (!listener) return `${port.title}: not listening; the launch attribute '${port.name}' opens it to a client.`;
    const state = this.hasClient ? 'a client is connected to' : 'waiting for a client on';
    const remark = this.bridge.isStorageUnused ? ' It has not read this card.' : '';
    return `${port.title}: ${state} TCP port ${listener.tcpPort}.${remark}`;
  }

  /** In place of the present listener, which is closed. */
  serve(listener: Listener | undefined): void {
    if (this.hasClient) this.setClient(false);
    void this.listener?.close();
    this.listener = listener;
    listener?.serve((event) => this.hear(event));
    if (listener) this.say(this.status);
  }

  attach(machine: Machine): void {
    this.bridge.attach(machine);
    this.wasReplaced = true;
  }

  /**
   * Does work that may replace the machine, and may hold up this thread for longer than a client waits. Another thread
   * answers meanwhile. The client stays unless `cause` has changed what it remembers. With `replugs`, the new machine
   * is then plugged in or out as the old one was.
   */
  async whileReplacing<Result>(cause: string, work: () => Promise<Result>, replugs = true): Promise<Result> {
    const before = await this.listener?.standIn(this.port.name, () =>
      this.timeline.atLatest(() => this.bridge.snapshot()),
    );
    this.wasReplaced = false;
    try {
      return await work();
    } finally {
      if (before) await this.listener?.resume((missed) => this.catchUp(missed, before, cause, replugs));
    }
  }

  /** As if a client had sent it. Returns the outcome in words. */
  send(line: string): string {
    const answer = this.exchange(messageIn(this.port, line));
    return answer ? `${this.summaryOf(answer)}\n${lineOf(answer.reply)}` : 'There is no reply.';
  }

  /** Leaves the machine as it is. */
  async close(): Promise<void> {
    const { listener } = this;
    this.cancelRetry?.();
    this.cancelWarning?.();
    this.listener = undefined;
    this.hasClient = false;
    await listener?.close();
  }

  private catchUp(missed: readonly ClientEvent[], before: BridgeSnapshot, cause: string, replugs: boolean): void {
    const { timeline, bridge, port } = this;
    const writes: Input[] = (this.deferredWrites = []);
    const hadClient = this.hasClient;
    for (const event of missed) this.hear(event);
    this.deferredWrites = undefined;
    if (this.wasReplaced && this.hasClient && bridge.conflictsWith(before)) {
      this.hangUp();
      const lost = writes.length > 0 ? ' What it saved in the last moment is not kept.' : '';
      const why = `${cause} has changed blocks of the card that it keeps a copy of`;
      return this.reporter.alert(`${port.title}: the client is disconnected, since ${why}.${lost} ${port.recovery}`);
    }
    timeline.atLatest(() => {
      for (const write of writes) timeline.input(write);
      if (this.wasReplaced && replugs && hadClient && this.hasClient) bridge.plug(before.isPlugged);
    });
  }

  /** Returns the reply, if there is one. */
  private hear(event: ClientEvent): string | undefined {
    if (!this.listener) return undefined;
    if (event.kind !== 'line')
      return void (this.hasClient !== (event.kind === 'came') && this.setClient(!this.hasClient));
    if (!this.hasClient) return undefined;
    if (WEB_REQUEST.test(event.line)) {
      this.say(`${this.port.title}: the client is disconnected, since it is a web browser.`);
      return void this.hangUp();
    }
    try {
      const answer = this.exchange(messageIn(this.port, event.line));
      if (this.bridge.isStorageUnused) this.warnLater();
      return answer && lineOf(answer.reply);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (this.isLogging) this.say(`${this.port.name} > ignored: ${error.message}`);
      return undefined;
    }
  }

  private hangUp(): void {
    this.listener?.hangUp();
    this.setClient(false);
  }

  private setClient(hasClient: boolean): void {
    this.hasClient = hasClient;
    this.cancelWarning?.();
    this.cancelWarning = undefined;
    this.bridge.forgetClient();
    this.timeline.atLatest(() => this.bridge.plug(hasClient));
    this.say(this.status);
  }

  private exchange(message: Uint8Array): Answer | undefined {
    if (this.isLogging) this.log('>', this.port.describe(message), message);
    const answer = this.timeline.atLatest(() => this.bridge.exchange(message));
    if (this.isLogging && answer) this.log('<', this.summaryOf(answer), answer.reply);
    this.retryLater();
    return answer;
  }

  private retryLater(): void {
    if (!this.bridge.isHolding || this.cancelRetry) return;
    this.cancelRetry = afterTimeout(RETRY_MILLISECONDS, () => {
      this.cancelRetry = undefined;
      if (this.timeline.canAdvance) this.timeline.atLatest(() => this.bridge.retry());
      this.retryLater();
    });
  }

  /** Once for each client. */
  private warnLater(): void {
    const { title, recovery } = this.port;
    this.cancelWarning ??= this.timers.after(UNUSED_STORAGE_MILLISECONDS, () => {
      if (this.bridge.isStorageUnused)
        this.reporter.alert(`${title}: the client draws, but has never read this card. ${recovery}`);
    });
  }

  private summaryOf({ reply, author }: Answer): string {
    return `${this.port.describe(reply)}, from ${author}`;
  }

  private log(arrow: string, summary: string, bytes: Uint8Array): void {
    const more = bytes.length > BYTES_LOGGED ? ' …' : '';
    this.say(`${this.port.name} ${arrow} ${summary} [${lineOf(bytes.subarray(0, BYTES_LOGGED))}${more}]`);
  }

  private say(text: string): void {
    this.reporter.log(`${text}\n`);
  }
}
