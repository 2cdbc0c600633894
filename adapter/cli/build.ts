// `pocket-debug build`
import { NODE } from '../host/node/system';
import { GuardedHost } from '../host/saving/write';
import { buildOutputs, UnknownFormat, type BuildFlags } from '../tools/build';
import { addBuildOptions } from '../tools/build-options';
import { deliver } from '../tools/deliver';
import { launchOptions } from './attributes';
import { UsageError } from './console';
import type { Define } from './define';

export const define: Define = (command, console) => {
  addBuildOptions(command).action((sources: string[], flags: BuildFlags) => {
    const host = new GuardedHost(NODE);
    const options = launchOptions(sources, flags, host);
    console.followStyleOf(sources[0]);
    try {
      const { outputs, warnings, remarks, map, ...delivery } = buildOutputs(options, flags, host);
      console.report(warnings);
      remarks?.forEach((remark) => console.warn(remark));
      deliver(outputs, host, console, { ...delivery, force: flags.force });
      if (map !== undefined) console.print(`\n${map}`);
    } catch (error) {
      throw error instanceof UnknownFormat ? new UsageError(error.message) : error;
    }
  });
};
