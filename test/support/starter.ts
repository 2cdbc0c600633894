import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from '../../adapter/api/launch';
import type { Device } from '../../adapter/api/types';
import { afterEveryTest } from './cleanup';
import { folderWith, ROOT } from './files';
import { TEST_CLOCK } from './test-machine';

const open: Device[] = [];
afterEveryTest(() => Promise.all(open.splice(0).map((device) => device.close())));

/** A copy of one of the examples, to launch through the API. */
export function example(name = 'vms-starter') {
  const source = join(ROOT, 'examples', name);
  const folder = folderWith(
    Object.fromEntries(readdirSync(source).map((file) => [file, readFileSync(join(source, file))])),
  );
  const path = (file: string) => join(folder, file);
  return {
    folder,
    path,
    edit(from: string | RegExp, to: string) {
      const text = readFileSync(path('main.s'), 'utf8');
      if (text.replace(from, to) === text) throw new Error(`main.s has no ${from}`);
      writeFileSync(path('main.s'), text.replace(from, to));
    },
    async launch(attributes: object = {}) {
      const device = await launch({ program: 'main.s', cwd: folder, clock: TEST_CLOCK, ...attributes });
      open.push(device);
      return device;
    },
  };
}

/** Types each of a list of lines, with commas between them. Gives the last reply. */
export async function type(device: Device, lines: string) {
  let reply = '';
  for (const line of lines.split(', ')) reply = await device.command(line);
  return reply;
}
