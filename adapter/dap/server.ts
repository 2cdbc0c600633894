import { InputError } from '../../core/machine/errors';
import type { Channel, System } from '../host/system';
import { Client } from './client';
import { Connection } from './connection';
import { breakpointRequests } from './requests/breakpoints';
import { lifecycleRequests } from './requests/lifecycle';
import { memoryRequests } from './requests/memory';
import { memoryViewRequests } from './requests/memory-view';
import { timelineRequests } from './requests/timeline';
import { motionRequests } from './requests/motion';
import { panelRequests } from './requests/panel';
import { stackRequests } from './requests/stack';
import { variableRequests } from './requests/variables';
import { Adapter } from './adapter';

const HANDLERS = new Map(
  Object.entries({
    ...lifecycleRequests,
    ...motionRequests,
    ...breakpointRequests,
    ...stackRequests,
    ...variableRequests,
    ...memoryRequests,
    ...memoryViewRequests,
    ...timelineRequests,
    ...panelRequests,
  }),
);

/** These end a replay that other requests wait for. */
const CANCEL_QUERIES = new Set(['pause', 'restart', 'terminate', 'disconnect']);
/** These do not touch the machines. */
const NEVER_WAIT = new Set(['cancel', 'pocket/acknowledge']);

export const REQUEST_NAMES = [...HANDLERS.keys()];

/** Serves one client. The returned function ends the session, saving its card; `onClosed` follows, whoever ends it. */
export function serveClient(channel: Channel, system: System, onClosed: () => void): () => void {
  const connection = new Connection(channel, system);
  const close = (): void => connection.shutdown();
  const adapter = new Adapter(new Client(connection, system), close);
  connection.open({
    handle(command, args) {
      const handler = HANDLERS.get(command);
      if (!handler) throw new InputError(`unknown request '${command.slice(0, 100)}'`);
      if (!adapter.isInitialized && command !== 'initialize') throw new InputError("'initialize' must come first");
      return handler(adapter, args);
    },
    obstacle(command) {
      if (CANCEL_QUERIES.has(command)) adapter.current?.scheduler.cancelQuery();
      return NEVER_WAIT.has(command) ? undefined : (adapter.transition ?? adapter.current?.busy);
    },
    closed: () =>
      void Promise.allSettled([adapter.transition])
        .then(() => adapter.current?.close())
        .then(onClosed),
  });
  return close;
}
