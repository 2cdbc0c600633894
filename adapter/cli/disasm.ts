// `pocket-debug disasm`
import { readBinary } from '../../core/launch/binary';
import { isSource } from '../../core/launch/detect';
import { NODE } from '../host/node/system';
import { GuardedHost } from '../host/saving/write';
import { deliver } from '../tools/deliver';
import { addAttributes } from '../tools/options';
import { launchOptions } from './attributes';
import type { Define } from './define';

export const define: Define = (command, console) => {
  command
    .description('Turn a binary into source that builds back to the same bytes.')
    .argument('<binary>')
    .option('-o, --output <file>', 'Where to write. Standard output if absent.');
  addAttributes(command, ['machine']).action((binary: string, flags: { output?: string }) => {
    const host = new GuardedHost(NODE);
    const { program: path, machine } = launchOptions(binary, flags, host);
    console.followStyleOf(binary);
    const { definition, program } = readBinary(path, host, machine);
    const source = definition.disassemble(program, host);
    if (isSource(path, host)) console.warn(`${binary} looks like source text, not machine code`);
    if (flags.output === undefined) console.print(source.trimEnd());
    else deliver([[host.resolve(flags.output), source]], host, console, { isUsers: true });
  });
};
