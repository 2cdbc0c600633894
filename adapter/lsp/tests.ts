// Users' tests, for an editor's list of them. A test runs in short turns, so other requests are answered meanwhile.
import { ErrorCodes, ResponseError, type CancellationToken, type Connection } from 'vscode-languageserver';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import { FileHost } from '../host/file-host';
import type { System } from '../host/system';
import type { TestRequests } from '../testing/messages';
import { readSuite, SuiteError, testNamed } from '../testing/ptest';
import { TestRun } from '../testing/test-run';

type Served = {
  readonly [Name in keyof TestRequests]: (
    params: TestRequests[Name][0],
    host: FileHost,
    token: CancellationToken,
  ) => Promise<TestRequests[Name][1]>;
};

const REQUESTS: Served = {
  async 'pocket/tests'({ path }, host) {
    try {
      const { tests } = await host.system.withFiles(() => readSuite(path, host));
      return { tests: tests.map(({ text, line }) => ({ name: text, line })) };
    } catch (error) {
      if (!(error instanceof SuiteError)) throw error;
      return { tests: [], problem: { line: error.line, message: printable(error.message) } };
    }
  },

  async 'pocket/runTest'({ path, name, includePaths, ...options }, host, token) {
    const suite = await host.system.withFiles(() => readSuite(path, host, { includePaths }));
    const run = new TestRun(host.system, suite, testNamed(suite, name), options);
    token.onCancellationRequested(() => run.cancel());
    return run.run();
  },
};

export function serveTests(connection: Connection, system: System): void {
  for (const [name, serve] of Object.entries(REQUESTS)) {
    connection.onRequest(name, (params: unknown, token: CancellationToken): Promise<object> =>
      serve(params as never, new FileHost(system), token).catch((error: unknown) => {
        throw error instanceof InputError
          ? new ResponseError(ErrorCodes.InvalidParams, printable(error.message))
          : error;
      }),
    );
  }
}
