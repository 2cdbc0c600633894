// Against XASM and other emulators. POCKET_VECTORS names the folder that holds their results.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_NAMES } from '../../../core/machine/instruction-set';
import { locate } from '../../../core/machine/location';
import { WATCH_WRITE } from '../../../core/machine/probe';
import { LANGUAGE } from '../../../core/chips/sc62015/asm/language';
import { INTERNAL, MEMORY } from '../../../core/chips/sc62015/spaces';
import { build, chip, hexOf } from './support';

const folder = process.env.POCKET_VECTORS;

interface Encoding {
  addr: number;
  text: string;
  bytes: string;
}

type Cells = [address: number, value: number][];
type Sample = Record<string, number> & { imem: Cells; mem: Cells };

interface Step {
  text: string;
  bytes: string;
  before: Sample;
  after: Sample;
  cycles: number;
}

const casesIn = <Case>(name: string) =>
  readFileSync(join(folder!, name), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Case);

(folder ? describe : describe.skip)('SC62015 vectors', () => {
  it('assembles every encoding', () => {
    const cases = casesIn<Encoding>('sc62015-encode.jsonl');
    const { images, diagnostics } = build(
      `pre_on\n${cases.map(({ addr, text }) => `org ${addr} | ${text}`).join('\n')}`,
    );
    assert.deepEqual(
      diagnostics.filter(({ severity }) => severity === 'error'),
      [],
    );
    for (const { addr, text, bytes } of cases) {
      assert.equal(hexOf(images[0].bytes.subarray(addr, addr + bytes.length / 2)), bytes, text);
    }
  });

  it('disassembles every encoding', () => {
    const numbers = new Map(
      LANGUAGE.builtIns.map(({ name, value }) => [`(${name})`, `($${hexOf([value]).toUpperCase()})`]),
    );
    for (const { addr, text, bytes } of casesIn<Encoding>('sc62015-encode.jsonl')) {
      const code = Buffer.from(bytes, 'hex');
      const { mnemonic, operands, length } = LANGUAGE.instructionSet.disassemble(
        (at) => code[at - addr],
        addr,
        NO_NAMES,
      );
      const written = `${mnemonic} ${operands}`.trim().replace(/\(\w+\)/g, (name) => numbers.get(name) ?? name);
      assert.deepEqual([written, length], [text, code.length]);
    }
  });

  // Watching shows stray writes, but takes the slow path through memory.
  for (const isWatched of [false, true])
    it(`executes every step in its cycles, ${isWatched ? 'watched' : 'unwatched'}`, () => {
      const { machine } = chip('nop');
      const names = ['PC', 'BA', 'I', 'X', 'Y', 'U', 'S', 'F'];
      const everything = machine.description.spaces.map(({ size }) => new Uint8Array(size).fill(WATCH_WRITE));
      if (isWatched) machine.probe.watches = everything;
      for (const { text, bytes, before, after, cycles } of casesIn<Step>('sc62015-step.jsonl')) {
        const cellsOf = ({ imem, mem }: Sample) => [
          ...imem.map(([address, value]) => [locate(INTERNAL, address), value] as const),
          ...mem.map(([address, value]) => [locate(MEMORY, address), value] as const),
        ];
        machine.writeRegister('ISR', 0);
        for (const name of names) machine.writeRegister(name, before[name]);
        for (const [location, value] of cellsOf(before)) machine.poke(location, value);
        Buffer.from(bytes, 'hex').forEach((byte, index) => machine.poke(machine.pc + index, byte));
        const start = machine.clock.cycles;
        machine.probe.events.length = 0;
        machine.burst(start + 1);

        const expected = new Map([...cellsOf(before), ...cellsOf(after)]);
        const strayWrites = machine.probe.events.filter(
          (event) => event.kind === 'write' && event.before !== event.value && !expected.has(event.location),
        );
        assert.deepEqual(
          {
            text,
            registers: names.map((name) => machine.readRegister(name)),
            cells: [...expected.keys()].map((location) => machine.peek(location)),
            cycles: machine.clock.cycles - start,
            strayWrites,
          },
          {
            text,
            registers: names.map((name) => after[name] ?? before[name]),
            cells: [...expected.values()],
            cycles,
            strayWrites: [],
          },
        );
      }
    });
});
