// Reading a program until its layout has settled, and then encoding it.
import { hex } from '../machine/format';
import { Assembly, type Job } from './assembly';
import { note } from './diagnostics';
import type { Expression } from './expression';
import { MAX_PASSES, MAX_REVISIONS } from './limits';
import type { Emission, Image } from './output';
import { Scanner } from './scanner';
import type { Claim } from './ram';
import { claimsOf } from './shared/claims';
import { SharedReader } from './shared/reader';
import { checkOperands } from './slips/operands';
import { checkOverlaps } from './slips/overlaps';
import { checkDropped, checkLabels, checkSkippedLine } from './slips/words';
import type { SourceFile } from './source';

/** Only encoding shows which RAM a program has numbered by hand. If `.var` took any of that, it is built again. */
export function builtProgram(job: Job): { shared: SharedReader; images: Image[] } {
  let held: readonly Claim[] = [];
  for (let round = 1; ; round++) {
    const shared = settledPass({ ...job, held });
    const { assembly, allocator } = shared;
    const images = imagesOf(assembly);
    const claims = allocator.isUsed && !assembly.report.isAbandoned ? claimsOf(assembly, images) : [];
    if (round === MAX_PASSES || !allocator.overlapping(claims)) {
      assembly.report.untilFatal(() => allocator.reportFailures(claims));
      for (const check of [checkLabels, checkDropped, checkOperands, checkOverlaps])
        assembly.report.untilFatal(() => check(assembly, allocator.isUsed));
      return { shared, images };
    }
    held = [...held, ...claims];
  }
}

/** All that holds RAM. Most builds do not need it, so it builds the program again. */
export function ramClaims(job: Job): Claim[] {
  const { shared, images } = builtProgram(job);
  return [...shared.allocator.placed, ...claimsOf(shared.assembly, images), ...job.language.ram.kept];
}

/** Another pass is needed only if the layout rested on a guess that proved wrong. */
function settledPass(job: Job): SharedReader {
  let previous: SharedReader | undefined;
  for (let pass = 1; ; pass++) {
    const assembly = new Assembly(job, previous?.assembly);
    const shared = new SharedReader(assembly, previous);
    read(shared);
    const { report, choices } = assembly;
    const wrong = wrongGuess(assembly);
    const isGuessing = wrong !== undefined || needsLaterMacro(assembly) || needsLaterName(shared);
    const revised = isGuessing
      ? undefined
      : report.untilFatal(() => choices.revise((action) => report.attempt(action)));
    if (!isGuessing && !revised) return shared;
    // A revision moves addresses, so the guesses at them start afresh.
    if (revised) pass = 0;
    if (pass === MAX_PASSES || choices.revisions === MAX_REVISIONS) {
      const at = wrong ?? revised ?? shared.types.unsettledUse();
      if (at) report.add('error', at, 'this value never settles: it depends on addresses that depend on it');
      return shared;
    }
    previous = shared;
  }
}

function imagesOf({ report, output, library, checks, job }: Assembly): Image[] {
  const overlapped = (later: Emission, earlier: Emission): void => {
    const message = `this overwrites what is already at ${hex(Math.max(later.address, earlier.address), 4)}h`;
    const notes = [note(earlier.at, 'the earlier bytes come from here')];
    report.add(job.dialect.allowsOverlap ? 'warning' : 'error', later.at, message, notes);
  };
  const images = report.untilFatal(() => output.images(({ encode }) => report.attempt(encode) ?? [], overlapped));
  report.untilFatal(() => checks.forEach((check) => report.attempt(check)));
  library.checkProgram(report);
  return images ?? [];
}

/** Reads every line and works out the constants. */
function read(shared: SharedReader): void {
  const { assembly } = shared;
  const { report, symbols, macros } = assembly;
  report.untilFatal(() => {
    for (const module of assembly.job.sources.modules) readModule(shared, module);
    const isProvisional = needsLaterMacro(assembly);
    const unknown = assembly.unknown.filter(({ text }) => !(isProvisional && macros.has(text)));
    for (const token of unknown) report.attempt(() => assembly.unknownOperation(token));
    report.attempt(() => assembly.reader.finish?.());
  });
  reportOverflow(assembly);
  symbols.settle();
  report.untilFatal(() => {
    for (const definition of symbols.definitions) {
      if (definition.value === undefined && definition.kind !== 'type')
        report.attempt(() => symbols.constantValue(definition));
    }
  });
}

function readModule(shared: SharedReader, file: SourceFile): void {
  const { assembly } = shared;
  const { input, report, reader, conditions } = assembly;
  input.start(file);
  assembly.macros.forget();
  assembly.syntax = assembly.job.dialect.syntax;
  reader.startModule?.();
  for (let line = input.next(); line; line = input.next()) {
    if (line.text === '' || line.text[0] === ';') continue;
    try {
      const { awaitsBranch, opening } = conditions;
      if (shared.statement(line)) continue;
      reader.statement(new Scanner(line));
      if (awaitsBranch && conditions.opening === opening) checkSkippedLine(assembly, line);
    } catch (error) {
      report.caught(error);
    }
  }
  report.attempt(() => assembly.conditions.expectAllClosed());
  report.attempt(() => shared.types.expectClosed());
}

/** Reading goes on past a full section, to say by how much. Encoding would then fault every address beyond it. */
function reportOverflow({ report, output }: Assembly): void {
  const wasReadWhole = !report.isAbandoned;
  for (const { overflow, kind, end } of output.sections) {
    if (!overflow) continue;
    const excess = wasReadWhole ? `; the program needs ${end - kind.size} more` : '';
    report.add(
      'error',
      overflow,
      `${kind.title} is full: this goes past its last address, ${hex(kind.size - 1)}h${excess}`,
    );
    report.isAbandoned = true;
  }
}

/** Whether a macro was used above its definition, in a dialect that allows it. The next pass will know it. */
function needsLaterMacro({ job, macros, report }: Assembly): boolean {
  return job.dialect.hoistsMacros === true && macros.cameTooLate && !report.isAbandoned;
}

/** Whether a type was used above its declaration, or a label was taken for a directive. */
function needsLaterName(shared: SharedReader): boolean {
  return !shared.assembly.report.isAbandoned && (shared.findLabels() || shared.types.unsettledUse() !== undefined);
}

/** The first value that the layout rested on, and that came out differently. */
function wrongGuess({ report, guesses, symbols }: Assembly): Expression | undefined {
  let wrong: Expression | undefined;
  report.untilFatal(() => {
    for (const { expression, value } of guesses) {
      if ((report.attempt(() => symbols.value(expression)) ?? value) !== value) wrong ??= expression;
    }
  });
  return wrong;
}
