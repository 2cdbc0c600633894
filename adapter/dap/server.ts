import { InputError } from '../../core/machine/errors';
import type { Channel, System } from '../host/system';
import { Client } from './client';
import { Connection } from './connection';
import { breakpointRequests } from './requests/breakpoints';
import { lifecycleRequests } from './requests/lifecycle';
import { memoryRequests } from './requests/memory';
import { memoryViewRequests } from './requests/memory-view';
import { motionRequests } from './requests/motion';
import { panelRequests } from './requests/panel';
import { stackRequests } from './requests/stack';
import { variableRequests } from './requests/variables';
import { Session } from './session';

const HANDLERS = new Map(
  Object.entries({
    ...lifecycleRequests,
    ...motionRequests,
    ...breakpointRequests,
    ...stackRequests,
    ...variableRequests,
    ...memoryRequests,
    ...memoryViewRequests,
    ...panelRequests,
  }),
);

/** These end a replay that other requests wait for. */
const IMPATIENT = new Set(['pause', 'restart', 'terminate', 'disconnect']);

export const REQUEST_NAMES = [...HANDLERS.keys()];

/** Serves one client. The returned function ends the session, saving its card; `onClosed` follows, whoever ends it. */
export function serveClient(channel: Channel, system: System, onClosed: () => void): () => void {
  const connection = new Connection(channel);
  const close = (): void => connection.shutdown();
  const session = new Session(new Client(connection, system), close);
  connection.open({
    handle(command, args, afterwards) {
      const handler = HANDLERS.get(command);
      if (!handler) throw new InputError(`unknown request '${command.slice(0, 100)}'`);
      if (!session.isInitialized && command !== 'initialize') throw new InputError("'initialize' must come first");
      return handler(session, args, afterwards);
    },
    obstacle(command) {
      const driver = session.current?.driver;
      if (IMPATIENT.has(command)) driver?.abandonInterlude();
      return command === 'cancel' ? undefined : driver?.interlude;
    },
    closed: () => void Promise.resolve(session.current?.end()).then(onClosed),
  });
  return close;
}
