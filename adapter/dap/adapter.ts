import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import type { Operation } from '../../core/debug/stop';
import type { Debuggee } from '../../core/debug/target';
import type { Item } from '../../core/debug/views/item';
import { Listings } from '../../core/debug/views/listings';
import { InputError } from '../../core/machine/errors';
import type { Viewpoint } from '../runtime/console/command';
import type { Motion } from '../runtime/scheduler';
import type { Session } from '../runtime/session';
import type { TestFrames } from '../testing/test-frames';
import type { Args } from './args';
import type { Client } from './client';
import type { Body } from './connection';
import { PanelFeed } from './panel-feed';
import { Progress } from './progress';
import { Handles } from './references';

export type Handler = (adapter: Adapter, args: Args) => Body | Promise<Body>;
export type Handlers = Readonly<Record<string, Handler>>;

/** What one client's requests share, beyond the session: the numbers that it has been given, and what it has asked for. */
export class Adapter {
  current: Session | undefined;
  /** Pending while a session is being launched or ended. */
  transition: Promise<unknown> | undefined;
  readonly breakpoints = new Breakpoints();
  readonly frames = new Handles<Viewpoint>('the frame');
  readonly items = new Handles<Viewpoint & { item: Item }>('the variable reference');
  /** The memory references that the client has read, and so may be showing. */
  readonly viewed = new Set<string>();
  readonly panel: PanelFeed;
  readonly progress: Progress;
  /** Set while a test is being debugged. */
  test: TestFrames | undefined;
  listings = new Listings([]);
  filters: readonly { id: string; condition: string }[] = [];
  launchArguments: Args | undefined;
  isInitialized = false;
  isTerminated = false;
  /** Whether the client has asked for the motion that is beginning, and so needs no `continued` event. */
  expectsMotion = false;
  /** Settles when the client has sent its breakpoints. */
  readonly configured: Promise<void>;
  onConfigured!: () => void;
  private threadCount = 0;

  constructor(
    readonly client: Client,
    /** Ends the connection. */
    readonly close: () => void,
  ) {
    this.configured = new Promise((resolve) => (this.onConfigured = resolve));
    this.panel = new PanelFeed(client, () => this.session);
    this.progress = new Progress(client);
  }

  get session(): Session {
    if (!this.current) throw new InputError('no program is running; launch one first');
    return this.current;
  }

  get isDebugging(): boolean {
    return this.launchArguments?.raw.noDebug !== true;
  }

  /** Other requests wait until the work is done. */
  async inTransition<Result>(work: Promise<Result>): Promise<Result> {
    this.transition = work;
    try {
      return await work;
    } finally {
      this.transition = undefined;
    }
  }

  /** For a standard request, after which the client knows that the program runs. */
  asRequested(start: () => void): undefined {
    this.expectsMotion = true;
    try {
      start();
    } finally {
      this.expectsMotion = false;
    }
    return undefined;
  }

  move(operation: Operation, motion: Motion): undefined {
    return this.asRequested(() => this.session.move(operation, motion));
  }

  /** Those of the test that is being debugged, if the run is still that test's. A test drives the first unit. */
  testFramesOf({ index }: Debuggee): TestFrames | undefined {
    return index === 0 && this.test?.isOf(this.session.debugger) ? this.test : undefined;
  }

  thread(args: Args): Debuggee {
    const id = args.optional('threadId', 'integer');
    return this.session.debuggee(id === undefined ? this.session.debugger.stop.unit : id - 1);
  }

  /**
   * That of the request's frame, or else of the unit that stopped last. Clients go on naming a frame after the program
   * has moved on: it then stands for its unit as that is now.
   */
  viewpoint(args: Args): Viewpoint {
    const frameId = args.optional('frameId', 'integer');
    if (frameId !== undefined && !this.frames.isStale(frameId)) return this.frames.get(frameId);
    const former = frameId === undefined ? undefined : this.frames.formerly(frameId);
    const { session } = this;
    const debuggee =
      (former && session.target.debuggees.at(former.debuggee.index)) ?? session.debuggee(session.debugger.stop.unit);
    return { debuggee, code: session.scheduler.motion ? debuggee.home : debuggee.machine.pc };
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
