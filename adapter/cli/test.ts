// `pocket-debug test`
import { lcovOfLines } from '../../core/debug/profile/reports';
import { filesOf } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { plural } from '../../core/machine/format';
import type { FileHost } from '../host/file-host';
import { NODE } from '../host/node/system';
import { GuardedHost, type Output } from '../host/saving/write';
import type { TestFailure } from '../testing/messages';
import { junitOf, type SuiteResults } from '../testing/junit';
import { isSuite, readSuite, SuiteError, type Suite } from '../testing/ptest';
import { TestRun } from '../testing/test-run';
import { protectCard } from '../tools/deliver';
import type { Console } from './console';
import type { Define } from './define';

interface Flags {
  readonly grep?: string;
  readonly update?: boolean;
  readonly junit?: string;
  readonly coverage?: string;
}

export const define: Define = (command, console) => {
  command
    .description('Run the tests in .ptest files.')
    .argument('[paths...]', 'Files, or folders to search. The working folder if absent.')
    .option('-g, --grep <text>', 'Only the tests whose names contain this.')
    .option('-u, --update', "Write the pictures of 'expect screen' that are missing or differ.")
    .option('--junit <file>', 'Write the results as JUnit XML.')
    .option('--coverage <file>', 'Write line coverage as an lcov file.')
    .action(async (given: string[], flags: Flags) => {
      const host = new GuardedHost(NODE);
      const paths = given.length > 0 ? given : ['.'];
      console.followStyleOf(paths[0]);
      const files = [...new Set(paths.flatMap((path) => suitesAt(host.resolve(path), host)))];
      if (files.length === 0) throw new InputError(`there is no .ptest file in ${paths.join(', ')}`);
      const suites = files.map((file) => open(file, host));
      const reports = [flags.junit, flags.coverage].flatMap((path) => (path === undefined ? [] : host.resolve(path)));
      checkReports(reports, suites, host);

      const results: SuiteResults[] = [];
      for (const [index, suite] of suites.entries()) results.push(await runSuite(files[index], suite, flags, console));
      const tests = results.flatMap((each) => each.tests);
      if (tests.length === 0)
        throw new InputError(flags.grep ? `no test's name contains '${flags.grep}'` : 'there is no test');
      const failed = tests.filter(({ failure }) => failure).length;
      console.print(`\n${plural(tests.length, 'test')}: ${tests.length - failed} passed, ${failed} failed.`);

      const outputs: Output[] = [];
      if (flags.junit !== undefined) outputs.push([host.resolve(flags.junit), junitOf(results)]);
      if (flags.coverage !== undefined) {
        outputs.push([host.resolve(flags.coverage), lcovOfLines(tests.flatMap(({ coverage }) => coverage))]);
      }
      for (const warning of host.writeAll(outputs)) console.warn(warning);
    });
};

/** Hidden folders, such as that of the backups, are passed over. */
function suitesAt(path: string, host: FileHost): string[] {
  const { files } = host.system;
  if (files.stat(path)?.kind !== 'folder') return [path];
  return files
    .list(path)
    .filter(({ name, isFolder }) => !name.startsWith('.') && (isFolder ? name !== 'node_modules' : isSuite(name)))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ name }) => suitesAt(host.resolve(name, path), host));
}

/** A fault in one file must not keep the others from running. */
function open(path: string, host: FileHost): Suite | SuiteError {
  try {
    return readSuite(path, host);
  } catch (error) {
    if (error instanceof SuiteError) return error;
    throw error;
  }
}

function checkReports(paths: readonly string[], suites: readonly (Suite | SuiteError)[], host: GuardedHost): void {
  for (const path of paths) host.makeFolderOf(path);
  host.checkOutputs(paths);
  for (const path of paths) {
    protectCard(host, path);
    if (
      suites.some((suite) => 'options' in suite && filesOf(suite.options).some((file) => host.isSameFile(file, path)))
    ) {
      throw new InputError(`cannot write ${path}: it is a program under test; name another file`);
    }
  }
}

async function runSuite(
  path: string,
  suite: Suite | SuiteError,
  flags: Flags,
  console: Console,
): Promise<SuiteResults> {
  const file = console.shown(path);
  const tests: SuiteResults['tests'][number][] = [];
  const report = (test: (typeof tests)[number]): void => {
    const { name, failure, output } = test;
    // Every test of a program that does not build fails alike.
    const isRepeat = failure?.isOfBuild === true && tests.length > 0;
    tests.push(test);
    console.print(`  ${failure ? 'FAIL' : 'ok  '}  ${name}`);
    if (output) console.print(output.trimEnd().replace(/^/gm, '        '));
    if (failure && !isRepeat)
      console.fail(new InputError(failure.message + pictures(failure)), `${file}:${failure.line}:1`);
  };
  console.print(file);
  if (suite instanceof SuiteError) {
    const { line, message } = suite;
    report({ name: 'reading the file', line, failure: { line, message }, output: '', coverage: [], milliseconds: 0 });
    return { file, tests };
  }
  const options = { update: flags.update, coverage: flags.coverage !== undefined };
  for (const test of suite.tests.filter(({ text }) => text.includes(flags.grep ?? ''))) {
    report({ name: test.text, line: test.line, ...(await new TestRun(NODE, suite, test, options).run()) });
  }
  return { file, tests };
}

/** Two screens as one. */
function pictures({ expected, actual }: TestFailure): string {
  if (!expected?.includes('\n') || actual === undefined) return '';
  const marked = Array.from(actual, (dot, at) => (dot === expected[at] ? dot : dot === '#' ? '+' : '-')).join('');
  return ` (+ is dark only on the screen, - only in the file)\n${marked}`;
}
