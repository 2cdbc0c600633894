// The command line's work on files, for an editor that may have no command line. It reads what is saved, not what is typed.
import { ErrorCodes, ResponseError, type Connection } from 'vscode-languageserver';
import { BuildError, formatDiagnostic } from '../../core/asm/diagnostics';
import { readOptions } from '../../core/launch/options';
import { InputError } from '../../core/machine/errors';
import { printable } from '../../core/machine/format';
import { GuardedHost } from '../host/saving/write';
import type { System } from '../host/system';
import { fromBase64 } from '../host/text';
import type { ToolRequests } from '../messages';
import { buildOutputs } from '../tools/build';
import { deliver, type Reporter } from '../tools/deliver';

type Tools = {
  readonly [Name in keyof ToolRequests]: (params: ToolRequests[Name][0], system: System) => ToolRequests[Name][1];
};

const TOOLS: Tools = {
  'pocket/build'({ cwd, attributes, flags }, system) {
    const host = new GuardedHost(system, cwd);
    const lines: string[] = [];
    const print = (text: string): void => void lines.push(printable(text));
    const reporter: Reporter = {
      print,
      warn: (text) => print(`pocket-debug: warning: ${text}`),
      shown: (path) => path,
    };
    try {
      const { outputs, warnings, remarks, title } = buildOutputs(readOptions(attributes, host).options, flags, host);
      warnings.map(formatDiagnostic).forEach(print);
      remarks?.forEach((remark) => reporter.warn(remark));
      deliver(outputs, host, reporter, { force: flags.force, title });
      return { lines, succeeded: true };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error instanceof BuildError) error.diagnostics.map(formatDiagnostic).forEach(print);
      else print(`pocket-debug: error: ${error.message}`);
      return { lines, succeeded: false };
    }
  },

  'pocket/write'({ path, data }, system) {
    const bytes = fromBase64(data);
    if (!bytes) throw new InputError("'data' is not base 64");
    const host = new GuardedHost(system);
    return { warnings: host.writeAll([[host.resolve(path), bytes]]) };
  },
};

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
