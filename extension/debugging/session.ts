// The adapter's custom requests and events, with their types.
import { debug, type DebugSession, type Disposable, type Uri } from 'vscode';
import type { Events, Requests } from '../../adapter/messages';
import { DEBUG_TYPE } from '../common/manifest';
import { uriOf } from '../common/paths';

export async function request<Command extends keyof Requests>(
  session: DebugSession,
  command: Command,
  args: Requests[Command][0],
): Promise<Requests[Command][1]> {
  return (await session.customRequest(command, args)) as Requests[Command][1];
}

/** Unlike VS Code's own event for this, it also hears a session whose launch fails. */
export function onAdapterEvent<Name extends keyof Events>(
  name: Name,
  listener: (body: Events[Name], session: DebugSession) => void,
): Disposable {
  return debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage: ({ event, body }: { event?: string; body: Events[Name] }) => {
        if (event === name) listener(body, session);
      },
    }),
  });
}

export function activeSession(): DebugSession {
  const session = debug.activeDebugSession;
  if (session?.type !== DEBUG_TYPE) throw new Error('No Pocket Debug program is running. Start one with F5.');
  return session;
}

/** The unit that is selected in the Call Stack view. */
export function activeUnit(): number {
  return (debug.activeStackItem?.threadId ?? 1) - 1;
}

export function programOf(session: DebugSession): Uri {
  return uriOf(String(session.configuration.program));
}
