import { join } from 'node:path';
import { FileHost } from '../../../../adapter/host/file-host';
import { NODE } from '../../../../adapter/host/node/system';
import { buildSource } from '../../../../core/launch/launch';
import type { LaunchOptions } from '../../../../core/launch/options';
import { folderWith, type Files } from '../../../support/files';
import { TestMachine } from '../../../support/test-machine';

export const HEADER = ' .include "pocket/header.s"\n game_header "Test"\n';

/** A game that starts its frames, runs `body`, and from `done` on only waits for frames. `rest` follows that. */
export function sourceOf(body: string, rest = '') {
  return `${HEADER} .include "pocket/all.s"
start: callf start_frames
${body}
done: callf next_frame
 br done
${rest}`;
}

export function game(body: string, rest = '', options: Partial<LaunchOptions> = {}, files: Files = {}) {
  return TestMachine.fromSource(sourceOf(body, rest), options, files);
}

export function build(source: string, files: Files = {}, dialect?: string) {
  const program = join(folderWith({ 'main.s': source, ...files }), 'main.s');
  return buildSource({ program, machine: 'vms', dialect }, new FileHost(NODE)).build;
}

export function word(unit: TestMachine, name: string) {
  const [low, high] = unit.memory('ram1', unit.symbol(name).value, 2);
  return low + 256 * high;
}
