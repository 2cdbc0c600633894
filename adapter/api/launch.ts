// What `import { launch } from 'pocket-debug'` gives.
import { formatDiagnostic } from '../../core/asm/diagnostics';
import { readOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { NODE } from '../host/node/system';
import { GuardedHost } from '../host/saving/write';
import type { System } from '../host/system';
import { launchSession } from '../runtime/launching';
import { textListener, type SessionListener } from '../runtime/listener';
import { ScriptedDevice, type Transcript } from './device';
import type * as api from './types';

/** V8's flags are for the whole process, which is the caller's. */
const SYSTEM: System = Object.assign(Object.create(NODE) as System, { tuneForCores: () => undefined });

export const launch: typeof api.launch = async ({ cwd, ...attributes }) => {
  const host = new GuardedHost(SYSTEM, cwd);
  const { options, ignored } = readOptions(attributes, host);
  if (ignored.length > 0) throw new InputError(`unknown launch attribute '${ignored[0]}'`);
  const transcript: Transcript = { text: '', errors: [], isClosed: false };
  const plain = textListener((text) => (transcript.text += text));
  const listener: SessionListener = {
    ...plain,
    alert: (text, severity) => (severity === 'error' ? transcript.errors.push(text) : plain.alert(text)),
    built: (diagnostics) => diagnostics.forEach((each) => plain.say(formatDiagnostic(each))),
    launched: ({ units }) => units.flatMap(({ warnings = [] }) => warnings).forEach((text) => plain.alert(text)),
  };
  const session = await launchSession(host, { ...options, speed: 'max' }, listener);
  try {
    await session.storage.open();
    const device = new ScriptedDevice(session, transcript, 0);
    await device.follow(() => session.start(true));
    session.scheduler.setSpeed(options.speed ?? (session.port?.listener ? 1 : 'max'));
    return device;
  } catch (error) {
    session.discard();
    throw error;
  }
};
