import { Breakpoints } from '../../core/debug/breakpoints/breakpoints';
import type { Subject } from '../../core/debug/target';
import type { Item } from '../../core/debug/views/variables';
import { InputError } from '../../core/machine/errors';
import type { Location } from '../../core/machine/location';
import type { Args } from './args';
import type { Client } from './client';
import type { Afterwards, Body } from './connection';
import { Handles } from './references';
import type { Run } from './run';

/** Whose code is asking, which decides what names and addresses mean. */
export interface Viewpoint {
  readonly subject: Subject;
  readonly code: Location;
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

  thread(args: Args): Subject {
    const id = args.optional('threadId', 'integer');
    return this.run.subject(id === undefined ? this.run.debugger.stop.unit : id - 1);
  }

  /** That of the request's frame, or else of the unit that stopped last. */
  viewpoint(args: Args): Viewpoint {
    const frameId = args.optional('frameId', 'integer');
    if (frameId !== undefined) return this.frames.get(frameId);
    const subject = this.run.subject(this.run.debugger.stop.unit);
    return { subject, code: this.run.driver.motion ? subject.home : subject.machine.pc };
  }

  forgetHandles(): void {
    this.frames.clear();
    this.items.clear();
  }
}
