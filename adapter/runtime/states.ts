// Going on from a saved state, or from the start of a recording.
import { loadRecording, type Recording } from '../../core/debug/files/recording';
import { loadSavedState, type Restored } from '../../core/debug/files/saved-state';
import { Target } from '../../core/debug/target';
import { FileHost } from '../host/file-host';
import type { Session } from './session';

/** The history starts again from the state, with the buttons as the user holds them. Changes nothing if it fails. */
export async function restoreState(session: Session, path: string): Promise<void> {
  // It is read once, so the guard need not keep a later state from replacing it.
  const host = new FileHost(session.host.system, session.host.workingFolder);
  const load = async (): Promise<void> => {
    await session.save();
    await host.system.withFiles(() => goOnFrom(session, loadSavedState(session.launch.launched, host, path), false));
    session.statePath = path;
    session.earlierInputs = [];
    session.buttons.apply();
    await session.storage.stateLoaded(session.port?.listener !== undefined);
  };
  await (session.port?.whileReplacing('the loaded state', load) ?? load());
}

/** The same as a user's request, which ends any motion and reports the new place. */
export function loadState(session: Session, file: string): Promise<void> {
  session.expectPresent();
  const path = session.host.resolve(file);
  return session.exclusively(async () => {
    await restoreState(session, path);
    session.standAt({ reason: 'goto', unit: 0, showsUserCode: true, text: `Loaded ${session.host.nameOf(path)}.` });
  });
}

/** For a session that has not run yet. */
export function restoreRecording(session: Session, recording: Recording): void {
  const restored = loadRecording(session.launch.launched, session.host, recording);
  goOnFrom(session, restored, restored.isLaunch);
}

function goOnFrom(session: Session, { launched, notes }: Restored, isAtReset: boolean): void {
  const earlier = session.debugger;
  // The same target keeps what it has learned of the program, such as the banks of its variables.
  const target = launched === earlier.target.launched ? earlier.target : new Target(launched, session.host);
  session.replace(session.launch, target, isAtReset);
  session.debugger.carryOn(earlier, 'a state was loaded');
  session.listener.replaced?.(earlier.target);
  for (const note of notes) session.listener.alert(note);
}
