// A TCP port on the loopback addresses. Its sockets are in a thread of their own, which can answer while this one builds.
import { createBirpc } from 'birpc';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../core/machine/errors';
import type { BridgeSnapshot } from '../../../core/machine/port';
import type { ClientEvent, Listener } from '../system';
import { rpcOver, THREAD_NAME, type MainCalls, type ThreadCalls } from './listener-thread';

/** `script` is the command's bundle, which calls `serveListenerThread`. */
export async function listen(tcpPort: number, script: string): Promise<Listener> {
  const worker = new Worker(script, { workerData: THREAD_NAME, execArgv: [] });
  let serve: Listener['serve'] = () => undefined;
  const hearing = new Promise<Parameters<Listener['serve']>[0]>((resolve) => (serve = resolve));
  let onSnapshot: () => BridgeSnapshot;
  let onCatchUp: (missed: readonly ClientEvent[]) => void;
  const calls: MainCalls = {
    hear: async (event) => (await hearing)(event),
    snapshot: () => onSnapshot(),
    catchUp: (missed) => onCatchUp(missed),
  };
  const thread = createBirpc<ThreadCalls, MainCalls>(calls, rpcOver(worker));
  /** The process must not end while it waits for the thread. */
  const awaited = <Result>(call: Promise<Result>): Promise<Result> => {
    worker.ref();
    return call.finally(() => worker.unref());
  };
  const close = async (): Promise<void> => void (await awaited(worker.terminate()));

  const refusal = await awaited(thread.open(tcpPort));
  if (refusal !== undefined) {
    await close();
    throw new InputError(refusal);
  }
  return {
    tcpPort,
    serve,
    standIn(port, snapshot) {
      onSnapshot = snapshot;
      return awaited(thread.standIn(port));
    },
    resume(catchUp) {
      onCatchUp = catchUp;
      return awaited(thread.resume());
    },
    hangUp: () => void thread.hangUp(),
    close,
  };
}
