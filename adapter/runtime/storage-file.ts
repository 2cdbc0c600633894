import type { Debugger } from '../../core/debug/debugger';
import type { History } from '../../core/debug/history/history';
import { isSame } from '../../core/machine/bytes';
import { errorText } from '../../core/machine/errors';
import type { Storage } from '../../core/machine/unit';
import { StorageKeeper } from '../host/saving/keeper';
import type { GuardedHost } from '../host/saving/write';
import type { SessionListener } from './listener';

/** As much of the session as its storage needs. */
interface Owner {
  readonly host: GuardedHost;
  readonly debugger: Debugger;
  readonly listener: SessionListener;
}

/** The card or folder in which a session keeps its saves. It follows the latest moment, wherever the user is looking. */
export class StorageFile {
  /** It knows what the file holds, and whether that is still ours to write. */
  private keeper: StorageKeeper | undefined;
  /** The storage as it was last saved. */
  private saved: Uint8Array | undefined;

  constructor(private readonly session: Owner) {}

  /** That of the running machine. Only the first unit has any. */
  get current(): Storage | undefined {
    return this.session.debugger.target.launched.units[0].storage;
  }

  /** Starts saving to the file that a launch has just read. Until then, nothing is written. Throws if it cannot be. */
  async open(): Promise<void> {
    const { host } = this.session;
    const storage = this.current;
    this.keeper = storage && new StorageKeeper(host, storage);
    this.saved = undefined;
    if (!storage) return;
    // Even a card that is yet to be made must not be replaced by an output.
    host.inputs.add(storage.path);
    await host.system.withFiles(() => host.checkStorage(storage));
    if (storage.launchLoss !== undefined) await this.save(() => storage.launchLoss);
  }

  /** `lossIn` says what the write removes, if the caller knows that it may. */
  async save(lossIn?: (path: string) => string | undefined): Promise<void> {
    const { keeper, current: storage } = this;
    const { host, debugger: debug, listener } = this.session;
    if (!keeper || !storage) return;
    try {
      const image = (this.saved = debug.atLatest(() => storage.image()));
      const circumstances = { isSaving: true, loss: lossIn?.(storage.path) };
      for (const warning of await host.system.withFiles(() => keeper.keep(image, circumstances)))
        listener.alert(warning);
    } catch (error) {
      listener.alert(errorText(error), 'error');
    }
  }

  follow(history: History): void {
    // A port's client may have written since the last save. That write stays, so it must not be reported as undone.
    history.beforeNewFuture = () => void this.save();
    history.onNewFuture = () => void this.save((path) => `changing the past has undone the later saves on ${path}`);
  }

  /** The machines have taken on a saved state. A port's client must be served the other files as they are now. */
  stateLoaded(isServed: boolean): Promise<void> {
    const { current: storage, saved } = this;
    if (saved) storage?.stateLoaded(saved);
    if (isServed) for (const input of storage?.catchUp?.() ?? []) this.session.debugger.input(0, input);
    return this.save((path) => `the game's saves on ${path} are now those of the loaded state`);
  }

  /** After a live edit. `earlier` still stands where the edit found it, which may be before its last save. */
  reloaded(earlier: Debugger): Promise<void> {
    const { storage } = earlier.target.launched.units[0];
    const isUndone = earlier.isInPast() && storage && this.saved && !isSame(storage.image(), this.saved);
    return this.save((path) => (isUndone ? `reloading in the past has undone the later saves on ${path}` : undefined));
  }
}
