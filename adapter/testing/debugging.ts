// Debugging a test. It is first run to its end unseen. The debug session then replays the same inputs, and can be stopped.
import type { Replay } from '../../core/debug/debugger';
import type { LaunchOptions } from '../../core/launch/options';
import type { SourcePosition } from '../../core/machine/debug-info';
import { InputError } from '../../core/machine/errors';
import type { FileHost } from '../host/file-host';
import { readSuite, SuiteError, testNamed } from './ptest';
import { TestRun, type TimedStep } from './test-run';

export interface RecordedTest {
  readonly name: string;
  /** The line that has failed, or else the test's last. */
  readonly position: SourcePosition;
  readonly steps: readonly TimedStep[];
  readonly options: LaunchOptions;
  /** Undefined if the program could not be launched. */
  readonly replay: Replay | undefined;
}

/** `defaults` are launch attributes that the file's own replace. */
export async function recordTest(
  host: FileHost,
  path: string,
  name: string | undefined,
  defaults: object,
): Promise<RecordedTest> {
  const suite = await host.system
    .withFiles(() => readSuite(path, host, defaults))
    .catch((error: unknown) => {
      throw error instanceof SuiteError ? new InputError(`${path}:${error.line}:1: error: ${error.message}`) : error;
    });
  const test = testNamed(suite, name);
  const run = new TestRun(host.system, suite, test);
  const { failure } = await run.run();
  const { line } = failure ?? test.steps.at(-1) ?? test;
  const replay = run.replay(
    failure
      ? {
          reason: 'exception',
          unit: 0,
          showsUserCode: true,
          title: 'Test failed',
          text: `${host.nameOf(path)}:${line}: ${failure.message}`,
        }
      : { reason: 'pause', unit: 0, showsUserCode: true, title: 'Test passed', text: 'The test has passed.' },
  );
  return { name: test.text, position: { file: path, line }, steps: run.steps, options: suite.options, replay };
}
