import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import type { Debuggee } from '../../core/debug/target';
import type { MacroArgument } from '../../core/debug/views/macro-arguments';
import type { Item } from '../../core/debug/views/item';
import { InputError } from '../../core/machine/errors';
import type { Location } from '../../core/machine/location';
import type { Args } from './args';
import type { Client } from './client';
import type { Afterwards, Body } from './connection';
import { Handles } from './references';
import type { Run } from './run';

/** Whose code is asking, which decides what names and addresses mean. */
export interface Viewpoint {
  readonly debuggee: Debuggee;
  readonly code: Location;
  /** In a macro's frame. */
  readonly macroArguments?: readonly MacroArgument[];
}

export type Handler = (session: Session, args: Args, afterwards: Afterwards) => Body | Promise<Body>;
export type Handlers = Readonly<Record<string, Handler>>;

/** What one client's requests share. It outlives restarts. */
export class Session {
  current: Run | undefined;
  readonly breakpoints = new Breakpoints();
  readonly frames = new Handles<Viewpoint>('the frame');
  readonly items = new Handles<Viewpoint & { item: Item }>('the variable reference');
  filters: readonly { id: string; condition: string }[] = [];
  launchArguments: Args | undefined;
  isInitialized = false;
  isTerminated = false;
  private threadCount = 0;
  /** Settles when the client has sent its breakpoints. */
  readonly configured: Promise<void>;
  onConfigured!: () => void;

  constructor(
    readonly client: Client,
    /** Ends the connection. */
    readonly close: () => void,
  ) {
    this.configured = new Promise((resolve) => (this.onConfigured = resolve));
  }

  get run(): Run {
    if (!this.current) throw new InputError('no program is running; launch one first');
    return this.current;
  }

  get isDebugging(): boolean {
    return this.launchArguments?.raw.noDebug !== true;
  }

  thread(args: Args): Debuggee {
    const id = args.optional('threadId', 'integer');
    return this.run.debuggee(id === undefined ? this.run.debugger.stop.unit : id - 1);
  }

  /**
   * That of the request's frame, or else of the unit that stopped last. Clients go on naming a frame after the program
   * has moved on: it then stands for its unit as that is now.
   */
  viewpoint(args: Args): Viewpoint {
    const frameId = args.optional('frameId', 'integer');
    if (frameId !== undefined && !this.frames.isStale(frameId)) return this.frames.get(frameId);
    const former = frameId === undefined ? undefined : this.frames.formerly(frameId);
    const { target, debugger: session } = this.run;
    const debuggee = (former && target.debuggees.at(former.debuggee.index)) ?? this.run.debuggee(session.stop.unit);
    return { debuggee, code: this.run.driver.motion ? debuggee.home : debuggee.machine.pc };
  }

  /** Helix steps the thread that it heard of last, so the first unit is named last. */
  announceThreads(): void {
    const [before, now] = [this.threadCount, this.current?.target.debuggees.length ?? 0];
    this.threadCount = now;
    for (let threadId = Math.max(before, now); threadId > Math.min(before, now); threadId--) {
      this.client.event('thread', { reason: now > before ? 'started' : 'exited', threadId });
    }
  }

  forgetHandles(): void {
    this.frames.clear();
    this.items.clear();
  }
}
