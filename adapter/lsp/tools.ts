// The command line's work on files, for an editor that may have no command line. It reads what is saved, not what is typed.
import { ErrorCodes, ResponseError, type Connection } from 'vscode-languageserver';
import { fromBase64 } from '../../core/machine/bytes';
import { BuildError, formatDiagnostic } from '../../core/asm/diagnostics';
import { readBinary } from '../../core/launch/binary';
import { isSource } from '../../core/launch/detect';
import { readOptions } from '../../core/launch/options';
import { localTime } from '../../core/machine/calendar';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import { bytesOf, GuardedHost } from '../host/saving/write';
import type { System } from '../host/system';
import { toBase64 } from '../host/text';
import type { CardAction, ToolRequests } from '../messages';
import { buildOutputs } from '../tools/build';
import { parseBuildArguments } from '../tools/build-options';
import { CardFile, CARDS } from '../tools/card';
import { deliver, type Reporter } from '../tools/deliver';

type Tools = {
  readonly [Name in keyof ToolRequests]: (params: ToolRequests[Name][0], system: System) => ToolRequests[Name][1];
};

const TOOLS: Tools = {
  'pocket/build'(request, system) {
    const host = new GuardedHost(system, request.cwd);
    const { lines, reporter } = gathering();
    const print = (text: string): void => reporter.print(text);
    try {
      const { attributes, flags } = 'args' in request ? parseBuildArguments(request.args) : request;
      const { outputs, warnings, remarks, map, ...delivery } = buildOutputs(
        readOptions(attributes, host).options,
        flags,
        host,
      );
      warnings.map(formatDiagnostic).forEach(print);
      remarks?.forEach((remark) => reporter.warn(remark));
      deliver(outputs, host, reporter, { ...delivery, force: flags.force });
      map?.split('\n').forEach(print);
      return { lines, succeeded: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error instanceof BuildError) error.diagnostics.map(formatDiagnostic).forEach(print);
      else print(`pocket-debug: error: ${error.message}`);
      return { lines, succeeded: false };
    }
  },

  'pocket/card'({ path, action }, system) {
    const host = new GuardedHost(system);
    const file = host.resolve(path);
    const folders = [system.files.realPath(file), file].map((each) => host.folderOf(each) + system.paths.separator);
    const { lines, reporter } = gathering('Warning: ', folders);
    const card = new CardFile(host, file, reporter);
    act(card, action, host, reporter);
    return { lines, view: card.view() };
  },

  'pocket/disassemble'({ path, machine }, system) {
    const host = new GuardedHost(system);
    const file = host.resolve(path);
    if (isSource(file, host)) throw new InputError(`${host.nameOf(file)} is a source already`);
    const { definition, program } = readBinary(file, host, machine);
    return { data: toBase64(bytesOf(definition.disassemble(program, host))) };
  },

  'pocket/write'({ path, data }, system) {
    const bytes = fromBase64(data);
    if (!bytes) throw new InputError("'data' is not base 64");
    const host = new GuardedHost(system);
    return { warnings: host.writeAll([[host.resolve(path), bytes]]) };
  },
};

/** A path in one of `folders`, which end in a separator, is shown from there. */
function gathering(
  warning = 'pocket-debug: warning: ',
  folders: readonly string[] = [],
): { lines: string[]; reporter: Reporter } {
  const lines: string[] = [];
  const print = (text: string): void =>
    void lines.push(
      printable(folders.reduce((short, folder) => ` ${short}`.replaceAll(` ${folder}`, ' ').slice(1), text)),
    );
  return { lines, reporter: { print, warn: (text) => print(warning + text), shown: (path) => path } };
}

function act(card: CardFile, action: CardAction, host: GuardedHost, reporter: Reporter): void {
  switch (action.verb) {
    case 'add':
      return card.add(action.files, { time: localTime(new Date(host.system.now())), replace: true });
    case 'extract':
      return card.extract(action.name, action.out, card.asCard());
    case 'convert':
      return card.convert(action.out);
    case 'remove':
      return card.remove(action.name);
    case 'restore':
      return card.restore(action.backup);
    case 'check':
      return reporter.print(CARDS.check(card.asCard(), host).join('\n') || 'It has no problems.');
  }
}

export function serveTools(connection: Connection, system: System): void {
  for (const [name, tool] of Object.entries(TOOLS)) {
    connection.onRequest(name, async (params: unknown) => {
      try {
        return await system.withFiles(() => tool(params as never, system));
      } catch (error) {
        throw error instanceof InputError
          ? new ResponseError(ErrorCodes.InvalidParams, printable(error.message))
          : error;
      }
    });
  }
}
