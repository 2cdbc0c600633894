import fc from 'fast-check';
import assert from 'node:assert/strict';
import { NO_NAMES } from '../../../../core/machine/instruction-set';
import { LANGUAGE } from '../../../../core/chips/sc62015/asm/language';
import { build, chip, hexOf } from '../support';
import { fuzz } from '../../../support/fuzz';

const { disassemble, forms } = LANGUAGE.instructionSet;

function read(hex: string) {
  const bytes = Buffer.from(hex, 'hex');
  const instruction = disassemble((at) => bytes[at - 0x10000] ?? 0, 0x10000, NO_NAMES);
  return { ...instruction, text: `${instruction.mnemonic} ${instruction.operands}`.trim() };
}

describe('SC62015 disassembler', () => {
  it('writes XASM', () => {
    assert.equal(read('e8840705').text, 'MV [X+$05],(BP+$07)');
    assert.equal(read('22f8c0050706').text, 'MV [(BP+$05)-$06],($07)');
    assert.equal(read('3071fb7f').text, 'AND (IMR),$7F');
    assert.equal(read('4640').text, 'ADDB X,A');
  });

  it('writes bytes, and says what they mean, where the text would build differently', () => {
    assert.equal(read('328020').text, 'DB $32,$80,$20 ; MV A,($20)');
    assert.equal(read('1300').text, 'DB $13,$00 ; JR $10002');
    assert.equal(read('bf').text, 'DB $BF');
  });

  it('knows where control goes', () => {
    const flowOf = (hex: string) => [read(hex).successors, read(hex).target];
    assert.deepEqual(flowOf('043412'), [[0x10003], 0x11234]);
    assert.deepEqual(flowOf('03341205'), [[], 0x51234]);
    assert.deepEqual(flowOf('1b02'), [[0x10002], 0x10000]);
    assert.deepEqual(flowOf('1104'), [[], undefined]);
  });

  it('writes any bytes as text that builds back to them', () => {
    const anyBytes = fc.uint8Array({ minLength: 3000, maxLength: 3000 });
    const property = fc.property(anyBytes, (bytes) => {
      const source = ['org $10000', 'pre_on'];
      for (let at = 0; at < bytes.length;) {
        const { mnemonic, operands, length } = disassemble((to) => bytes[to - 0x10000] ?? 0, 0x10000 + at, NO_NAMES);
        source.push(`${mnemonic} ${operands}`);
        at += length;
      }
      assert.equal(hexOf(build(source.join('\n')).images[0].bytes.subarray(0x10000, 0x10000 + 3000)), hexOf(bytes));
    });
    fc.assert(property, { ...fuzz(8), endOnFailure: true });
  });

  it('agrees with the CPU on the length of every opcode and post-byte', () => {
    const { machine } = chip('nop');
    const start = machine.pc;
    for (let pair = 0; pair < 0x10000; pair += 3) {
      const bytes = [pair >> 8, pair & 0xff, 0, 0, 0, 0];
      const { length, successors, target, mnemonic } = read(hexOf(bytes));
      if (successors.length === 0 || target !== undefined || bytes.some((byte) => [0xde, 0xdf, 0xfe].includes(byte)))
        continue;
      for (const [name, value] of Object.entries({ PC: 0x10000, I: 1, IMR: 0, ISR: 0 }))
        machine.writeRegister(name, value);
      bytes.forEach((byte, index) => machine.poke(start + index, byte));
      machine.burst(0);
      assert.equal(machine.pc - start, length, `${hexOf(bytes)} ${mnemonic}`);
    }
  });

  it('has help for each form', () => {
    const help = forms.find(({ mnemonic, operands }) => `${mnemonic} ${operands}` === 'MVL (m),[(m)]');
    assert.deepEqual([help?.bytes, help?.cycles], ['4/5', '10/12+2I']);
  });
});
