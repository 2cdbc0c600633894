// Results as the XML that CI services read.
import type { TestResult } from './messages';

export interface SuiteResults {
  readonly file: string;
  readonly tests: readonly ({ readonly name: string; readonly line: number } & TestResult)[];
}

/** XML has no way to write some characters at all. */
function escaped(text: string): string {
  return text
    .replace(/[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function totals(tests: readonly TestResult[]): string {
  const milliseconds = tests.reduce((sum, each) => sum + each.milliseconds, 0);
  return `tests="${tests.length}" failures="${tests.filter(({ failure }) => failure).length}" ${time(milliseconds)}`;
}

function time(milliseconds: number): string {
  return `time="${(milliseconds / 1000).toFixed(3)}"`;
}

export function junitOf(suites: readonly SuiteResults[]): string {
  const elements = suites.flatMap(({ file, tests }) => [
    `  <testsuite name="${escaped(file)}" ${totals(tests)}>`,
    ...tests.flatMap(({ name, line, failure, output, milliseconds }) => [
      `    <testcase name="${escaped(name)}" classname="${escaped(file)}" file="${escaped(file)}" line="${line}" ${time(milliseconds)}>`,
      ...(failure ? [failure] : []).map(
        ({ message, line: at }) =>
          `      <failure message="${escaped(message.split('\n')[0])}">${escaped(`${file}:${at}: ${message}`)}</failure>`,
      ),
      ...(output ? [`      <system-out>${escaped(output)}</system-out>`] : []),
      '    </testcase>',
    ]),
    '  </testsuite>',
  ]);
  const all = totals(suites.flatMap(({ tests }) => tests));
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites ${all}>`, ...elements, '</testsuites>', ''].join('\n');
}
