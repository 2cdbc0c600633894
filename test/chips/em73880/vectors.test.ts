// Checks against recorded vectors, when POCKET_VECTORS names the folder that holds them.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { INSTRUCTION_SET } from '../../../core/chips/em73880/cpu/disassembler';
import { RAM, RAM_SIZE, ROM } from '../../../core/chips/em73880/spaces';
import { NO_NAMES } from '../../../core/machine/instruction-set';
import { locate } from '../../../core/machine/location';
import { hexOf, imageOf, loadImage } from './support';

interface Decoding {
  addr: number;
  bytes: string;
  text: string;
  length: number;
}

type Cells = [address: number, value: number][];
type Side = Record<string, number> & { ram: Cells; rom?: Cells };

interface Step {
  text: string;
  bytes: string;
  before: Side;
  after: Side;
  cycles: number;
}

const folder = process.env.POCKET_VECTORS;

function casesOf<Case>(name: string) {
  const lines = readFileSync(join(folder!, name), 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line) as Case);
}

const registersOf = (side: Side) => Object.entries(side).filter(([, value]) => typeof value === 'number');

(folder ? describe : describe.skip)('EM73880 vectors', () => {
  it('disassembles every encoding', () => {
    for (const { addr, bytes, text, length } of casesOf<Decoding>('em73-decode.jsonl')) {
      const code = Buffer.from(bytes, 'hex');
      const found = INSTRUCTION_SET.disassemble((offset) => code[offset - addr] ?? 0, addr, NO_NAMES);
      assert.deepEqual([`${found.mnemonic} ${found.operands}`.trim(), found.length], [text, length]);
    }
  });

  it('assembles every encoding', () => {
    for (const { addr, bytes, text } of casesOf<Decoding>('em73-decode.jsonl')) {
      assert.equal(hexOf(imageOf(` ORG ${addr} / ${text}`).subarray(addr)), bytes, text);
    }
  });

  it('executes every step', () => {
    const machine = loadImage(new Uint8Array(1));
    const ram = () => Array.from({ length: RAM_SIZE }, (_, address) => machine.peek(locate(RAM, address)));
    for (const { text, bytes, before, after, cycles } of casesOf<Step>('em73-step.jsonl')) {
      for (const [address, value] of before.rom ?? []) machine.poke(locate(ROM, address), value);
      Buffer.from(bytes, 'hex').forEach((byte, at) => machine.poke(locate(ROM, (before.PC + at) & 0x1fff), byte));
      for (const [address, value] of before.ram) machine.poke(locate(RAM, address), value);
      for (const [name, value] of registersOf(before)) machine.writeRegister(name, value);
      const expectedRam = ram();
      for (const [address, value] of after.ram) expectedRam[address] = value;

      // The vectors take no interrupt, so a request that would be accepted is held back for the step.
      const held = machine.activity === 'interrupting';
      if (held) machine.writeRegister('EI', 0);
      const start = machine.clock.cycles;
      machine.burst(start + 1);
      if (held && !/^(DICIL|EICIL|RTI)/.test(text)) machine.writeRegister('EI', 1);

      const expected = registersOf({ ...before, ...after });
      const actual = expected.map(([name]) => [name, machine.readRegister(name)]);
      assert.deepEqual([actual, ram(), machine.clock.cycles - start], [expected, expectedRam, cycles], text);
    }
  });
});
