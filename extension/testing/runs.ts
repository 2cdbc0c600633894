// Running the tests that the user has chosen, and showing their results.
import {
  debug,
  FileCoverage,
  Location,
  Position,
  StatementCoverage,
  TestMessage,
  workspace,
  type CancellationToken,
  type TestController,
  type TestItem,
  type TestRun,
  type TestRunRequest,
  type Uri,
} from 'vscode';
import type { TestFailure, TestResult } from '../../adapter/messages';
import { messageOf, warn } from '../common/commands';
import { DEBUG_TYPE } from '../common/manifest';
import { pathOf, uriOf } from '../common/paths';
import { includePathsFor } from '../common/settings';
import type { LanguageServer } from '../editing/language-server';

type Chosen = TestItem & { readonly uri: Uri };

interface Outcome {
  readonly test: Chosen;
  readonly result: TestResult;
}

export class TestRuns {
  private readonly lines = new WeakMap<FileCoverage, StatementCoverage[]>();

  constructor(
    private readonly controller: TestController,
    private readonly server: LanguageServer,
    private readonly reread: (file: Uri) => Promise<TestItem | undefined>,
  ) {}

  async start(
    request: TestRunRequest,
    token: CancellationToken,
    options: { update?: boolean; coverage?: boolean },
  ): Promise<void> {
    await this.run(request, token, options);
  }

  /** One session, for the first test that fails, or else for the first. */
  async debug(request: TestRunRequest, token: CancellationToken): Promise<void> {
    const outcomes = await this.run(request, token, {});
    const { test } = outcomes.find(({ result }) => result.failure) ?? outcomes.at(0) ?? {};
    if (!test || token.isCancellationRequested) return;
    const configuration = {
      type: DEBUG_TYPE,
      request: 'launch',
      name: test.label,
      program: pathOf(test.uri),
      test: test.id,
    };
    await debug.startDebugging(workspace.getWorkspaceFolder(test.uri), configuration);
  }

  linesOf(file: FileCoverage): StatementCoverage[] {
    return this.lines.get(file) ?? [];
  }

  private async run(request: TestRunRequest, token: CancellationToken, options: object): Promise<Outcome[]> {
    if (!workspace.isTrusted) {
      warn('Tests can write files, so they run only in a workspace that you trust.');
      return [];
    }
    const run = this.controller.createTestRun(request);
    const outcomes: Outcome[] = [];
    try {
      const tests = await this.chosen(request, run);
      for (const test of tests) run.enqueued(test);
      for (const test of tests) {
        if (token.isCancellationRequested) break;
        const result = await this.runOne(test, run, options, token);
        if (result) outcomes.push({ test, result });
      }
      this.addCoverage(run, outcomes);
    } finally {
      run.end();
    }
    return outcomes;
  }

  /** The files are read again first, since they have only just been saved. */
  private async chosen({ include, exclude = [] }: TestRunRequest, run: TestRun): Promise<Chosen[]> {
    const tests = new Set<TestItem>();
    for (const item of include ?? Array.from(this.controller.items, ([, each]) => each)) {
      const file = item.uri && !exclude.includes(item) ? await this.reread(item.uri) : undefined;
      if (file?.error) run.errored(item, new TestMessage(file.error));
      file?.children.forEach((test) => {
        if ((!item.parent || item.id === test.id) && !exclude.includes(test)) tests.add(test);
      });
    }
    return [...tests] as Chosen[];
  }

  private async runOne(
    test: Chosen,
    run: TestRun,
    options: object,
    token: CancellationToken,
  ): Promise<TestResult | undefined> {
    const { uri, id: name } = test;
    run.started(test);
    try {
      const params = { path: pathOf(uri), name, includePaths: includePathsFor(uri), ...options };
      const result = await this.server.askTool('pocket/runTest', params, token);
      const { failure, output, milliseconds } = result;
      const title = name.replace(/\p{Cc}/gu, ' ');
      const report = failure
        ? `FAIL  ${title}\n${output}Line ${failure.line}: ${failure.message}\n`
        : `ok    ${title}\n${output}`;
      run.appendOutput(report.replaceAll('\n', '\r\n'), undefined, test);
      if (token.isCancellationRequested) run.skipped(test);
      else if (failure) run.failed(test, messageFor(failure, uri), milliseconds);
      else run.passed(test, milliseconds);
      return result;
    } catch (error) {
      run.errored(test, new TestMessage(messageOf(error)));
      return undefined;
    }
  }

  private addCoverage(run: TestRun, outcomes: readonly Outcome[]): void {
    const files = new Map<string, Map<number, number>>();
    for (const { file, line, hits } of outcomes.flatMap(({ result }) => result.coverage)) {
      const counts = files.get(file) ?? new Map<number, number>();
      files.set(file, counts.set(line, (counts.get(line) ?? 0) + hits));
    }
    for (const [file, counts] of files) {
      const lines = Array.from(counts, ([line, hits]) => new StatementCoverage(hits, new Position(line - 1, 0)));
      const coverage = FileCoverage.fromDetails(uriOf(file), lines);
      this.lines.set(coverage, lines);
      run.addCoverage(coverage);
    }
  }
}

function messageFor({ message, line, expected, actual }: TestFailure, file: Uri): TestMessage {
  const shown =
    expected === undefined || actual === undefined
      ? new TestMessage(message)
      : TestMessage.diff(message, expected, actual);
  shown.location = new Location(file, new Position(line - 1, 0));
  return shown;
}
