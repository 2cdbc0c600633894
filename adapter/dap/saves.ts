import type { Debugger } from '../../core/debug/debugger';
import { isSame } from '../../core/machine/bytes';
import type { Storage } from '../../core/machine/unit';
import { StorageKeeper } from '../host/saving/keeper';
import type { GuardedHost } from '../host/saving/write';
import type { Client } from './client';
import { errorText } from './connection';

/** A save of several pages is written to disk once, when flash has been left alone for this long. */
const SETTLE_MILLISECONDS = 300;
/** A program that never leaves flash alone is still saved this often. */
const LONGEST_UNSAVED_MILLISECONDS = 3000;

interface Kept {
  readonly storage: Storage;
  keeper: StorageKeeper;
  /** The storage at the latest moment of the timeline, as it was last saved. */
  latest?: Uint8Array;
}

/** Keeps a run's storage in its files. They follow the latest moment of the timeline, wherever the user is looking. */
export class Saves {
  private readonly kept: Kept[];
  private cancelTimer: (() => void) | undefined;
  private unsavedSince = 0;

  constructor(
    private readonly client: Client,
    private readonly host: GuardedHost,
    private readonly session: Debugger,
  ) {
    this.kept = session.target.launched.units.flatMap(({ storage }) =>
      storage ? [{ storage, keeper: new StorageKeeper(host, storage) }] : [],
    );
    this.followHistory();
  }

  /** Says now what the user would otherwise hear only at the first save. */
  async begin(): Promise<void> {
    for (const { storage } of this.kept) {
      try {
        await this.host.system.withFiles(() => this.host.checkStorage(storage));
        if (storage.launchLoss !== undefined) await this.now(() => storage.launchLoss);
      } catch (error) {
        this.client.alert(`${errorText(error)}, so this run's saves cannot be kept in it`);
      }
    }
  }

  soon(): void {
    if (this.kept.length === 0) return;
    if (!this.cancelTimer) this.unsavedSince = performance.now();
    else if (performance.now() - this.unsavedSince > LONGEST_UNSAVED_MILLISECONDS) return;
    this.cancelTimer?.();
    this.cancelTimer = this.host.system.after(SETTLE_MILLISECONDS, () => void this.now());
  }

  now(lossIn?: (path: string) => string | undefined): Promise<unknown> {
    this.stop();
    const saving = this.kept.map(async (kept) => {
      try {
        const latest = (kept.latest = this.session.history.atEnd(() => kept.storage.image()));
        const circumstances = { isSaving: true, loss: lossIn?.(kept.storage.path) };
        const warnings = await this.host.system.withFiles(() => kept.keeper.keep(latest, circumstances));
        for (const warning of warnings) this.client.alert(warning);
      } catch (error) {
        this.client.alert(errorText(error), 'error');
      }
    });
    return Promise.all(saving);
  }

  /** The machines have taken on a saved state. A port's client must not be served the files as they were then. */
  stateLoaded(isServed: boolean): Promise<unknown> {
    this.followHistory();
    for (const { storage, latest } of this.kept) if (latest) storage.stateLoaded(latest);
    const { session } = this;
    const { launched, debuggees } = session.target;
    if (isServed) for (const input of launched.units[0].storage?.catchUp?.() ?? []) session.input(debuggees[0], input);
    return this.now((path) => `the game's saves on ${path} are now those of the loaded state`);
  }

  /** After a live edit. The keepers know what the files hold, and whether they are still ours to write. */
  carryOn(earlier: Saves): Promise<unknown> {
    this.kept.forEach((kept, index) => (kept.keeper = earlier.kept[index].keeper));
    // The earlier machines are still where the edit found them, which may be before their last save.
    const undone = earlier.kept.filter(
      ({ storage, latest }) => earlier.session.history.isInPast && latest && !isSame(storage.image(), latest),
    );
    return this.now((path) =>
      undone.length > 0 ? `reloading in the past has undone the later saves on ${path}` : undefined,
    );
  }

  stop(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
  }

  private followHistory(): void {
    const { history } = this.session;
    // A port's client may have written since the last save, and that is neither undone nor to be lost.
    history.beforeNewFuture = () => void this.now();
    history.onNewFuture = () => void this.now((path) => `changing the past has undone the later saves on ${path}`);
  }
}
