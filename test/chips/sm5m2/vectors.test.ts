import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { locate } from '../../../core/machine/location';
import { RAM, ROM } from '../../../core/chips/sm5m2/spaces';
import { startImage } from './support';

const folder = process.env.POCKET_VECTORS;

(folder ? describe : describe.skip)('the SM5M2 against the vectors in POCKET_VECTORS', () => {
  it('takes every step of sm5-step.jsonl', () => {
    const cases = readFileSync(join(folder!, 'sm5-step.jsonl'), 'utf8').trim().split('\n');
    const { machine } = startImage(Uint8Array.of(0));
    for (const line of cases) {
      const { bytes, before, after, cycles } = JSON.parse(line);
      const { stack, ram, rom = [], ...registers } = before;
      for (const [address, value] of rom) machine.poke(locate(ROM, address), value);
      for (const [address, value] of ram) machine.poke(locate(RAM, address), value);
      Buffer.from(bytes, 'hex').forEach((byte, at) => machine.poke(locate(ROM, before.PC + at), byte));
      for (const name of Object.keys(registers)) machine.writeRegister(name, registers[name]);
      machine.writeRegister('SP', stack.length);
      stack.forEach((address: number, at: number) => machine.writeRegister(`SR${stack.length - at}`, address));

      const started = machine.clock.cycles;
      machine.burst(started + 1);
      const depth = machine.readRegister('SP');
      const actual = {
        ...Object.fromEntries(Object.keys(registers).map((name) => [name, machine.readRegister(name)])),
        stack: Array.from({ length: depth }, (_, at) => machine.readRegister(`SR${depth - at}`)),
        ram: after.ram.map(([address]: number[]) => [address, machine.peek(locate(RAM, address))]),
        ...(after.rom && { rom }),
      };
      assert.deepEqual([actual, machine.clock.cycles - started], [after, cycles], line);
    }
    assert(cases.length > 0);
  });
});
