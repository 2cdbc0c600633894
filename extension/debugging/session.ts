// The adapter's custom requests and events, with their types.
import { debug, type DebugSession, type Disposable, type Uri } from 'vscode';
import type { Events, Requests } from '../../adapter/messages';
import { pathsIn } from '../common/configuration';
import { DEBUG_TYPE } from '../common/manifest';
import { uriOf } from '../common/paths';

export async function request<Command extends keyof Requests>(
  session: DebugSession,
  command: Command,
  args: Requests[Command][0],
): Promise<Requests[Command][1]> {
  return (await session.customRequest(command, args)) as Requests[Command][1];
}

/** What the Variables view hands to a command in its menu. */
export interface ChosenVariable {
  variable?: { evaluateName?: string };
}

/** An event, or the response to a command. */
export interface AdapterMessage {
  event?: string;
  command?: string;
  success?: boolean;
  body?: object;
}

/** Hears each message before VS Code acts on it. Unlike VS Code's own events, it also hears a launch that fails. */
export function onAdapterMessage(listener: (message: AdapterMessage, session: DebugSession) => void): Disposable {
  return debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage: (message: AdapterMessage) => listener(message, session),
    }),
  });
}

export function onAdapterEvent<Name extends keyof Events>(
  name: Name,
  listener: (body: Events[Name], session: DebugSession) => void,
): Disposable {
  return onAdapterMessage(({ event, body }, session) => event === name && listener(body as Events[Name], session));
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
  return uriOf(pathsIn(session.configuration.program).at(-1) ?? '');
}

/** Starts an ended session's program with breakpoints on, as F5 does, even if that session had them off. */
export async function runAgain({ workspaceFolder, configuration }: DebugSession): Promise<boolean> {
  // VS Code's own attributes, which start with `__`, belong to the ended session.
  const attributes = Object.entries(configuration).filter(([name]) => !name.startsWith('__') && name !== 'noDebug');
  return debug.startDebugging(workspaceFolder, Object.fromEntries(attributes) as typeof configuration);
}
