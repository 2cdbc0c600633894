import assert from 'node:assert/strict';
import { locate, offsetOf } from '../../../../core/machine/location';
import { FORM_OF_OPCODE } from '../../../../core/chips/vms/cpu/table';
import { VmsMachine } from '../../../../core/chips/vms/machine';
import { ROM } from '../../../../core/chips/vms/spaces';

// The opcode map, a row for each high nibble.
const LENGTHS = `
  1222111122222222 3322111122222222 3333222222222222 1333333322222222
  1333333333333333 1133222233333333 2222111133333333 2222111133333333
  2222111133333333 2222111133333333 1222111122222222 1222111122222222
  1122111122222222 1222111122222222 1222111122222222 1222111122222222`.replace(/\s/g, '');
const CYCLES = `
  1211111122222222 4411111122222222 2222111122222222 7222222222222222
  7222222222222222 2222222222222222 2211111122222222 2211111122222222
  2111111122222222 2111111122222222 2111111111111111 2111111111111111
  1211111111111111 1111111111111111 1111111111111111 1111111111111111`.replace(/\s/g, '');

function machineWith(bytes: number[], at = 0) {
  const rom = new Uint8Array(0x10000);
  bytes.forEach((byte, index) => (rom[(at + index) & 0xffff] = byte));
  const machine = new VmsMachine({ rom, flash: new Uint8Array() });
  machine.writeRegister('PC', at);
  return machine;
}

describe('LC8670 opcodes', () => {
  it('take the documented bytes and cycles, all 256', () => {
    const machine = machineWith([]);
    for (let opcode = 0; opcode < 256; opcode++) {
      const { mnemonic, operands } = FORM_OF_OPCODE[opcode];
      const length = Number(LENGTHS[opcode]);
      // Each jump is aimed at the instruction after it, and RET finds that address on the stack.
      const page = ((opcode & 0x10) << 7) | ((opcode & 7) << 8);
      const start = operands.includes('a12') ? page : 0;
      const aim = { a12: [2], a16: [0, 3], r16: [1, 0] }[operands[0] as string] ?? [0, 0];
      machine.reset();
      [opcode, ...aim].forEach((byte, index) => machine.poke(locate(ROM, start + index), byte));
      machine.writeRegister('PC', start);
      machine.writeRegister('SP', 0x81);
      machine.poke(machine.dataLocation(0x80, machine.pc)!, 1);
      machine.poke(machine.dataLocation(0x81, machine.pc)!, 0);
      const before = machine.clock.cycles;
      machine.burst(0);
      const name = `${opcode.toString(16)} ${mnemonic}`;
      assert.equal(machine.readRegister('PC') - start, length, `length of ${name}`);
      assert.equal(machine.clock.cycles - before, Number(CYCLES[opcode]), `cycles of ${name}`);
    }
  });

  it('show the parity of every ACC in PSW', () => {
    const machine = machineWith([]);
    for (let acc = 0; acc < 256; acc++) {
      machine.writeRegister('ACC', acc);
      assert.equal(machine.readRegister('PSW'), acc.toString(2).replaceAll('0', '').length % 2);
    }
  });

  for (const [title, bytes, at, target] of [
    ['JMP stays in its page', [0x3a, 0x34], 0x5000, 0x5a34],
    ['JMP at the end of a page lands in the next', [0x28, 0x10], 0x1ffe, 0x2010],
    ['CALL takes bit 11 from the opcode', [0x1c, 0x13], 0x139, 0xc13],
    ['CALLF has its high byte first', [0x20, 0x12, 0x34], 0, 0x1234],
    ['BR goes back', [0x01, 0xfe], 0x40, 0x40],
    ['BR wraps below 0', [0x01, 0x80], 0, 0xff82],
    ['BRF counts from its last byte, low byte first', [0x11, 0xfe, 0xff], 0x40, 0x40],
    ['CALLR does too', [0x10, 0x00, 0x01], 0x40, 0x142],
    ['an instruction can straddle FFFFh', [0x20, 0x12, 0x34], 0xffff, 0x1234],
  ] as const) {
    it(title, () => {
      const machine = machineWith([...bytes], at);
      machine.burst(0);
      assert.equal(offsetOf(machine.pc), target);
    });
  }

  it('sees an edit to an operand of code that has already run', () => {
    const machine = machineWith([0x23, 0x00, 0x11, 0x01, 0xfb]);
    machine.burst(4);
    machine.poke(locate(ROM, 2), 0x22);
    machine.burst(0);
    assert.equal(machine.readRegister('ACC'), 0x22);
  });
});
