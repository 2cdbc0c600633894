import assert from 'node:assert/strict';
import { bytesOf, build, complaintOf, hexOf, imageOf } from './support';

describe('LC8670 encodings', () => {
  // One of each shape of operands, from the opcode map.
  const cases = {
    nop: '00',
    ldf: '50',
    'add #$12': '81 12',
    'ld $1FF': '03 FF',
    'st @R3': '17',
    'mov #$A3,OCR': '23 0E A3',
    'mov #7,@r1': '25 07',
    'push IE': '61 08',
    'pop $08': '70 08',
    'clr1 IE,7': 'DF 08',
    'set1 $30,2': 'EA 30',
    'jmp $200': '2A 00',
    'call $0C13': '1C 13',
    'jmpf $0280': '21 02 80',
    'callf $1234': '20 12 34',
    'br 0': '01 FE',
    'brf 0': '11 FE FF',
    'callr $1236': '10 34 12',
    'be #1,5': '31 01 02',
    'bne ACC,3': '43 00 00',
    'be @R2,#9,0': '36 09 FD',
    'dbnz @R0,0': '54 FE',
    'dbnz B,0': '53 02 FD',
    'bp PSW,CY,3': '7F 01 00',
    'bpc $10,1,4': '49 10 01',
    'and #-1': 'E1 FF',
    'change $1F0': 'B8 0D 21 01 F0',
    'bzo $1234': '90 03 21 12 34',
    'bnzo $1234': '80 03 21 12 34',
    'beo #5,$1234': '41 05 03 21 12 34',
    'bneo @R1,#5,$1234': '35 05 03 21 12 34',
    'bpo ACC,1,$1234': '79 00 02 01 03 21 12 34',
    'bno 4,0,$1234': '88 04 02 01 03 21 12 34',
    'bpco 4,0,$1234': '48 04 02 01 03 21 12 34',
    'dbnzo @R0,$1234': '54 02 01 03 21 12 34',
  };
  for (const [text, bytes] of Object.entries(cases)) it(text, () => assert.equal(bytesOf(` ${text}`), bytes));

  it('takes the page of a JMP from the next instruction', () => {
    assert.equal(hexOf(imageOf([' .org $FFE', ' jmp $1005']).subarray(0xffe)), '28 05');
    assert.match(complaintOf([' .org $FFE', ' jmp $F00']), /JMP reaches only 1000h to 1FFFh from here; use JMPF/);
  });

  it('says how far out of range a branch is, and what to use', () => {
    assert.equal(bytesOf(' bz 129'), '80 7F');
    assert.equal(
      complaintOf([' bz far', ' .org 132', 'far:']),
      "1:5: error: 'far' is out of range by 3 bytes: it is 130 bytes ahead, and BZ reaches 127; use BZO",
    );
    assert.match(complaintOf([' .org 127', ' br 0']), /by 1 byte: it is 129 bytes back, and BR reaches 128; use BRF/);
  });

  it('refuses operands that do not fit', () => {
    assert.match(complaintOf(' ld #1'), /'ld' takes 'd9' or '@Rj'; use 'mov #i8,acc'/);
    assert.match(complaintOf(' ret 1'), /takes no operands/);
    assert.match(complaintOf(' ld @R4'), /expected R0, R1, R2 or R3/);
    assert.match(complaintOf(' ld 512'), /a data address goes from 0 to 511/);
    assert.match(complaintOf(' set1 ACC,8'), /a bit number goes from 0 to 7/);
    assert.match(complaintOf(' add #256'), /256 is out of range/);
  });

  it('knows the names of the usual sfr.i, and lets a source define them again', () => {
    assert.equal(bytesOf(' .word T0CON,T1L,T1LR,T1HR,XRAM,BTCR'), '10 01 1B 01 1B 01 1D 01 80 01 7F 01');
    assert.equal(bytesOf(' .byte CY,AC,IRBK1,IRBK0,OV,RAMBK0,P'), '07 06 04 03 02 01 00');
    assert.equal(bytesOf([' ld b', 'b = 5', 'acc equ $100']), '02 05');
  });

  for (const dialect of ['waterbear', 'aslc86k', 'sega']) {
    it(`makes CHANGE one statement in ${dialect}`, () => {
      const { lines } = build([' nop', ' change $100'], { dialect });
      assert.deepEqual(lines.map(({ line, length, kind }) => [line, length, kind])[1], [2, 5, 'code']);
    });
  }

  it("prefers a source's own CHANGE and LDF", () => {
    assert.equal(bytesOf([' change 1', '%macro change %to', ' jmpf %to', '%end']), '21 00 01');
    assert.equal(bytesOf(['ldf macro', ' .byte 1', ' endm', ' ldf']), '01');
  });

  it('shows RAM operands as variables, and not registers', () => {
    const { symbols } = build(['score = $10', 'limit = 9', 'acc = $100', ' mov #limit,score+1', ' inc acc']);
    assert.deepEqual(
      symbols.map((symbol) => [symbol.name, symbol.kind, 'length' in symbol && symbol.length]),
      [
        ['score', 'variable', 2],
        ['limit', 'constant', false],
        ['acc', 'constant', false],
      ],
    );
  });
});
