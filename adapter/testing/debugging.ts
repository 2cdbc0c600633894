// Debugging a test. It is first run to its end unseen; the session then lives through the same inputs, and can be stopped.
import type { Replay } from '../../core/debug/debugger';
import type { LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import type { Args } from '../dap/args';
import type { Client } from '../dap/client';
import type { FileHost } from '../host/file-host';
import { readSuite, SuiteError, testNamed } from './ptest';
import { Trial } from './trial';

export async function rehearse(
  client: Client,
  host: FileHost,
  path: string,
  args: Args,
): Promise<{ options: LaunchOptions; replay: Replay | undefined }> {
  const suite = await host.system
    .withFiles(() => readSuite(path, host, { includePaths: args.raw.includePaths }))
    .catch((error: unknown) => {
      throw error instanceof SuiteError ? new InputError(`${path}:${error.line}:1: error: ${error.message}`) : error;
    });
  const test = testNamed(suite, args.optional('test', 'string'));
  const trial = new Trial(host.system, suite, test);
  const { failure } = await trial.carryOut();
  const { line } = failure ?? test;
  client.say(`Debugging the test '${test.text}'.`, 'console', { file: path, line });
  const replay = trial.replay(
    failure
      ? { reason: 'exception', unit: 0, title: 'Test failed', text: `${host.nameOf(path)}:${line}: ${failure.message}` }
      : { reason: 'pause', unit: 0, title: 'Test passed', text: 'The test has passed.' },
  );
  return { options: suite.options, replay };
}
