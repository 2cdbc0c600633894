import assert from 'node:assert/strict';
import fc from 'fast-check';
import { NO_NAMES } from '../../../../core/machine/instruction-set';
import { disassembleGame } from '../../../../core/chips/vms/asm/disassembly';
import { INSTRUCTION_SET } from '../../../../core/chips/vms/cpu/disassembler';
import { fuzz } from '../../../support/fuzz';
import { hexOf, imageOf } from './support';

const at = (offset: number, bytes: number[], names = NO_NAMES) =>
  INSTRUCTION_SET.disassemble((address) => bytes[address - offset] ?? 0, offset, names);

describe('the LC8670 disassembler', () => {
  it('writes every opcode so that it builds back', () => {
    const bytes = Array.from({ length: 256 }, (_, opcode) => [opcode, 0x9b, 0xe4]);
    const source = bytes.flatMap((code, index) => {
      const { mnemonic, operands, length } = at(index * 3, code);
      return [` ${mnemonic} ${operands}`, ...code.slice(length).map((byte) => ` .byte ${byte}`)];
    });
    assert.equal(hexOf(imageOf(source)), hexOf(bytes.flat()));
  });

  it('names registers, variables and targets', () => {
    const names = { code: (offset: number) => `at${offset}`, data: (address: number) => `v${address}` };
    assert.equal(at(10, [0x52, 7, 0xfd], names).operands, 'v7,at10');
    assert.equal(at(0, [0x23, 0x0e, 0xa3], names).operands, '#$A3,OCR');
    assert.deepEqual([at(0, [0x03, 0x1b]).operands, at(0, [0x13, 0x1b]).operands], ['T1L', 'T1LR']);
  });

  it('says where control goes', () => {
    const flow = ({ successors, target }: ReturnType<typeof at>) => [successors, target];
    assert.deepEqual(flow(at(4, [0x80, 2])), [[6], 8]);
    assert.deepEqual(flow(at(4, [0xa0])), [[], undefined]);
    assert.deepEqual(flow(at(0x10004, [0x21, 0, 9])), [[], 0x10009]);
    const change = [0xb8, 0x0d, 0x21, 0x01, 0x00];
    assert.deepEqual(flow(INSTRUCTION_SET.disassemble((offset) => change[offset], 2, NO_NAMES)), [[], undefined]);
  });
});

describe('disassembling a game', () => {
  it('follows the flow through the BIOS, and lays out the header', () => {
    const game = [
      ' jmpf go',
      ' .org $100',
      ' change $100',
      ' ret',
      ' .org $200',
      ' .text 16 "Say \\"hi\\""',
      ' .org $240',
    ];
    const image = imageOf([...game, ' .word 1,10', ' .org $480', 'go: call $100', ' br go', ' .byte $A0']);
    const text = disassembleGame(image).replace(/ +/g, ' ');
    for (const expected of [
      '; pocket: machine=vms dialect=waterbear source=disassembly\n',
      ' jmpf start ; 0000\n\n .org $0100\n',
      'fm_wrt_ex:\n not1 EXT,0 ; 0100\n jmpf $0100 ; 0102 BIOS: write a page of flash\n ret ; 0105\n',
      ' .text 16 "Say \\"hi\\"" ; 0200',
      ' .word $0001,$000A,$0000,$0000 ; 0240',
      '; 0280 icon 1\n',
      'start:\n call fm_wrt_ex ; 0480\n br start ; 0482\n\ndata_0484:\n .anchor $0484\n .byte $A0 ; 0484\n',
    ]) {
      assert.ok(text.includes(expected), expected);
    }
    assert.deepEqual(imageOf(text), image);
  });

  it('builds back to the same bytes from any image', () => {
    const stretch = fc.oneof(
      fc.uint8Array({ maxLength: 300, size: 'max' }).map((bytes) => [...bytes]),
      fc.nat(200).map((length) => Array<number>(length).fill(0)),
      fc.string({ maxLength: 60, size: 'max' }).map((text) => [...Buffer.from(text)]),
      fc.constant([0xb8, 0x0d, 0x21, 0x01, 0x00]),
    );
    const property = fc.property(fc.nat(255), fc.array(stretch, { maxLength: 20, size: 'max' }), (first, rest) => {
      const image = Uint8Array.from([first, ...rest.flat()]);
      assert.deepEqual(imageOf(disassembleGame(image)), image);
    });
    fc.assert(property, fuzz(100));
  });

  it('builds back a full bank, whose branches wrap round', () => {
    const image = new Uint8Array(0x10000);
    image.set([0x01, 0xf8]);
    image.set([0x80, 0x10, 0x00, 0x00, 0x28, 0x00], 0xfffa);
    assert.match(disassembleGame(image), /bz +loc_000C/);
    assert.deepEqual(imageOf(disassembleGame(image)), image);
  });

  it('refuses what cannot be a game', () => {
    assert.throws(() => disassembleGame(new Uint8Array(0x10001)), /from 1 to 65536 bytes, and this has 65537/);
  });
});
