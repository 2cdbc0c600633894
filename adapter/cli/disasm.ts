// `pocket-debug disasm`
import { InvalidArgumentError } from 'commander';
import { succeeded } from '../../core/asm/assemble';
import type { CodeDataLog } from '../../core/asm/disassembly/code-finder';
import { editedLines, updateSource } from '../../core/asm/disassembly/update';
import type { SourceFile } from '../../core/asm/source';
import { CodeDataLogger, executedIn } from '../../core/debug/execution/code-data-logger';
import { readBinary } from '../../core/launch/binary';
import { isSource } from '../../core/launch/detect';
import { buildSource, launch } from '../../core/launch/launch';
import type { LaunchOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { hex, plural } from '../../core/machine/format';
import { offsetOf } from '../../core/machine/location';
import { NODE } from '../host/node/system';
import { GuardedHost, writeFile } from '../host/saving/write';
import { deliver } from '../tools/deliver';
import { addAttributes, repeated } from '../tools/options';
import { launchOptions, numberBetween } from './attributes';
import { UsageError, type Console } from './console';
import type { Define } from './define';
import { withRun } from './run/start';

interface Flags {
  readonly output?: string;
  readonly update?: boolean;
  readonly replay?: string;
  readonly seconds?: number;
  readonly entry?: readonly number[];
}

const MAX_SECONDS = 1_000_000;
const UTF_8_MARK = [0xef, 0xbb, 0xbf];

export const define: Define = (command, console) => {
  command
    .description('Turn a binary into source that builds back to the same bytes.')
    .argument('<binary>', 'Or a source, with --update.')
    .option('-o, --output <file>', 'Where to write. Standard output if absent.')
    .option(
      '--seconds <seconds>',
      'Run it for so long, and learn from that what is code and data.',
      numberBetween(0, MAX_SECONDS),
    )
    .option('--replay <file>', 'The same, with recorded inputs.')
    .option('--entry <address>', 'There is code at this address, in hex. May be repeated.', repeated(address))
    .option('--update', "Turn a source's data lines that have run into instructions, in place.")
    .addHelpText('after', '\nExample:\n  pocket-debug disasm game.vms --replay played.inputs -o game.s');
  addAttributes(command, ['machine', 'includePaths', 'defines']).action(async (file: string, flags: Flags) => {
    const host = new GuardedHost(NODE);
    const options = launchOptions(file, flags, host);
    console.followStyleOf(file);
    await (flags.update ? update : disassemble)(options, flags, host, console);
  });
};

function address(text: string): number {
  const digits = /^(?:0x|\$)?([\da-f]{1,6})h?$/i.exec(text)?.[1];
  if (digits === undefined) throw new InvalidArgumentError('It must be an address in hex, such as 1A40.');
  return parseInt(digits, 16);
}

async function disassemble(options: LaunchOptions, flags: Flags, host: GuardedHost, console: Console): Promise<void> {
  const { definition, program } = readBinary(options.program, host, options.machine);
  const isText = isSource(options.program, host);
  const name = console.shown(options.program);
  if (isText && hasEvidence(flags)) throw new UsageError(`${name} is a source; add --update to change it in place`);
  if (flags.output !== undefined) host.checkOutputs([host.resolve(flags.output)]);
  const source = definition.disassemble(program, host, await logOf(options, flags, host, console));
  if (isText) console.warn(`${name} looks like source text, not machine code`);
  if (flags.output === undefined) console.print(source.trimEnd());
  else deliver([[host.resolve(flags.output), source]], host, console, { isUsers: true });
}

async function update(options: LaunchOptions, flags: Flags, host: GuardedHost, console: Console): Promise<void> {
  if (flags.output !== undefined) throw new UsageError('--update changes the source in place, so it takes no --output');
  if (!hasEvidence(flags)) throw new UsageError('say what has run, with --replay FILE, --seconds S or --entry ADDRESS');
  if (!isSource(options.program, host))
    throw new InputError(`${options.program} is not source text; leave out --update to make a source of it`);
  const build = succeeded(buildSource(options, host).build);
  const originals = new Map(Array.from(build.sources.files.keys(), (path) => [path, host.readBytes(path)]));
  const { executed } = await logOf(options, flags, host, console);
  const { edits, instructions, warnings } = updateSource(build, executed);
  for (const warning of warnings) console.warn(warning);
  for (const [file, each] of edits) {
    const replaces = originals.get(file.path) ?? new Uint8Array();
    const bytes = savedLike(file, replaces, editedLines(file, each), host);
    for (const warning of writeFile(host, [file.path, bytes], { isUsers: true, replaces })) console.warn(warning);
  }
  const files = Array.from(edits.keys(), ({ path }) => console.shown(path)).join(', ');
  console.print(
    edits.size > 0 ? `Updated ${files}: ${plural(instructions, 'new instruction')}.` : 'No more code was found.',
  );
}

function hasEvidence({ replay, seconds, entry }: Flags): boolean {
  return (replay ?? seconds ?? entry) !== undefined;
}

/** An update needs only what has executed, which a run at full speed shows. */
async function logOf(options: LaunchOptions, flags: Flags, host: GuardedHost, console: Console): Promise<CodeDataLog> {
  const { entry: entries = [] } = flags;
  if (entries.length > 0) checkEntries(options, entries, host);
  let log: CodeDataLog = { executed: new Set() };
  if ((flags.replay ?? flags.seconds) !== undefined) {
    await withRun(options, flags, host, console, async (run) => {
      const [debuggee] = run.target.debuggees;
      const logger = flags.update ? undefined : new CodeDataLogger(debuggee);
      debuggee.traps.noteVisits();
      debuggee.traps.visit(debuggee.machine.pc);
      if (logger) run.session.debugger.observers = [logger];
      await run.runToEnd();
      if (run.listener.fault) console.warn(`the run ended early: ${run.listener.fault.message}`);
      log = logger?.log ?? { executed: executedIn(debuggee) };
    });
  }
  return { ...log, executed: new Set([...log.executed, ...entries]) };
}

function checkEntries(options: LaunchOptions, entries: readonly number[], host: GuardedHost): void {
  const [{ start, length }] = launch(options, host).units[0].programs[0].ranges;
  const [first, last] = [offsetOf(start), offsetOf(start) + length - 1];
  const outside = entries.find((entry) => entry < first || entry > last);
  if (outside !== undefined)
    throw new UsageError(
      `--entry ${hex(outside, 4)} is outside the program, which goes from ${hex(first, 4)} to ${hex(last, 4)}`,
    );
}

/** In the file's own encoding, with its line ends and its byte-order mark. */
function savedLike(
  { path, encoding }: SourceFile,
  original: Uint8Array,
  lines: readonly string[],
  host: GuardedHost,
): Uint8Array {
  const text = lines.join(/\r\n?|\n/.exec(host.readText(path).text)?.[0] ?? '\n');
  const hasMark = encoding === 'utf-16' || UTF_8_MARK.every((byte, at) => original[at] === byte);
  return host.encode(hasMark ? `\ufeff${text}` : text, encoding);
}
