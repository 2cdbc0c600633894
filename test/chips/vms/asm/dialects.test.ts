import assert from 'node:assert/strict';
import { FLASH, ROM } from '../../../../core/chips/vms/spaces';
import { build, bytesOf, complaintOf, complaints, hexOf, imageOf, type Source } from './support';

const waterbear = { dialect: 'waterbear' };
const aslc86k = { dialect: 'aslc86k' };

describe('where the dialects conflict', () => {
  const cases: [source: string[], waterbear: string, aslc86k: string, warning: RegExp][] = [
    [[' .byte 010'], '0A', '08', /010 is taken as 10, as in waterbear, but aslc86k reads it as octal, 8/],
    [[' .byte 1|2&0'], '00', '01', /'\|' and '&' are taken from left to right/],
    [[' nop', ' .cnop 2,4'], '00 00 00 00 00 00', '00 00', /this goes to 0006h.*stops at 0002h/],
    [[' .byte "a\\0b"'], '61 00 62', '61', /ends the string there/],
  ];
  for (const [source, first, second, warning] of cases) {
    it(source.join(' /'), () => {
      assert.equal(bytesOf(source, waterbear), first);
      assert.equal(bytesOf(['; pocket: dialect=aslc86k', ...source]), second);
      assert.equal(hexOf(build(source).images[0].bytes), first);
      assert.match(complaintOf(source), warning);
      assert.match(complaintOf(source), /warning: .*'; pocket: dialect=aslc86k'/);
    });
  }

  it('does not warn where the bytes would be the same', () => {
    assert.equal(bytesOf([' .byte 07, 00, 09, $010, 3&2|4, (1|2)&1', ' .cnop 0,4']), '07 00 09 10 06 01 00 00');
  });

  it('moves back at .org only in waterbear', () => {
    const source = [' .byte 1,2', ' .org 1', ' .byte 3'];
    assert.equal(hexOf(build(source, waterbear).images[0].bytes), '01 03');
    assert.match(complaintOf(source, waterbear), /^3:8: warning: this overwrites what is already at 0001h/);
    assert.equal(hexOf(build(source, aslc86k).images[0].bytes), '01 02 03');
    assert.match(complaintOf(source, aslc86k), /^2:7: warning: the address is already 0002h/);
    assert.match(complaintOf(source, { dialect: 'sega' }), /error: this overwrites/);
  });

  it('leaves out of the line table what has been overwritten', () => {
    const { lines } = build([' .byte 1,2,3,4,5', ' mov #1,2', ' .org 1', ' ld 0', ' .org 5', ' nop'], waterbear);
    assert.deepEqual(
      lines.map(({ line, location, length }) => `${line}: ${location & 0xffff}+${length}`),
      ['1: 0+1', '1: 3+2', '4: 1+2', '6: 5+1'],
    );
  });

  it('masks the high byte only in waterbear', () => {
    assert.equal(bytesOf(' .word >$12345', waterbear), '23 00');
    assert.equal(bytesOf(' .word >$12345', aslc86k), '23 01');
  });

  it('takes a mnemonic in column 1 as a label only in aslc86k', () => {
    assert.equal(bytesOf('ret', waterbear), 'A0');
    assert.match(complaintOf('ret', aslc86k), /warning: 'ret' in column 1 is a label/);
    assert.equal(bytesOf('add  jmp add', aslc86k), '28 00');
  });

  it('ends a local scope at a constant only in aslc86k', () => {
    const source = ['a:', '.x: nop', 'k equ 1', ' br .x'];
    assert.equal(bytesOf(source, waterbear), '00 01 FD');
    assert.match(complaintOf(source, aslc86k), /'.x' is not defined in this scope/);
  });

  it('keeps the encoding of a string except in waterbear', () => {
    const source = Buffer.from(' .byte "\x83\x5c\x82\xa0"', 'latin1');
    assert.equal(bytesOf(source, aslc86k), '83 5C 82 A0');
    assert.equal(bytesOf(source, waterbear), 'E3 82 BD E3 81 82');
    assert.match(complaintOf(source), /becomes UTF-8.*keeps it in shift-jis/);
  });
});

describe('telling the dialect', () => {
  const dialectOf = (source: Source, files = {}) => build(source, { files }).dialect.name;
  const signs = {
    aslc86k: ['m macro\n endm', ' ifd x\n endc', 'x set 1', 'x: .byte 1', 'start\n nop', ' byte 1', ' .byte "\\x41"'],
    sega: [' chip LC868700', 'cseg', ' mov #0FFH,acc', ' mov #low(1),acc', ' public main\nmain:'],
    waterbear: ['x: .byte 1\n .text 2 "a"', 'x: .byte 1\nret\nnop', ' nop ; x set 1 << 0FFH', ' .byte "1 << 0FFH"'],
  };
  for (const [dialect, sources] of Object.entries(signs)) {
    it(`knows ${dialect}`, () => sources.forEach((source) => assert.equal(dialectOf(source), dialect, source)));
  }

  it('looks into included files', () => {
    assert.equal(dialectOf(' .include "m.i"', { 'm.i': 'm macro\n endm' }), 'aslc86k');
  });

  it('does not warn of 010 once it knows', () => {
    assert.equal(bytesOf([' .text 1 "a"', ' .byte 010']), '61 0A');
    assert.equal(bytesOf(['x set 010', ' .byte x']), '08');
  });

  it('names the dialects when asked for another', () => {
    assert.throws(() => build('; pocket: dialect=gas'), /unknown dialect 'gas'.*waterbear, aslc86k, sega/);
  });
});

describe('waterbear', () => {
  it('reads every number form', () => {
    assert.equal(bytesOf(" .byte 31,$1F,0x1f,%11111,0b1'1111,0o37,%0001'1111"), '1F 1F 1F 1F 1F 1F 1F');
    assert.equal(bytesOf(' .byte -7/2, 2+3*4, <$1234, >$1234+1'), 'FD 0E 34 13');
  });

  it('lays down strings', () => {
    assert.equal(bytesOf(' .byte "a;\\"\\n\\x",1', waterbear), '61 3B 22 0A 78 01');
    assert.equal(bytesOf([' .text 3 "é"', ' .string 2 "a"']), 'C3 A9 20 61 00');
    assert.match(complaintOf(' .text 1 "ab"'), /has 2 bytes, and there is room for 1/);
  });

  it('reaches a final .org or .cnop', () => {
    assert.equal(imageOf(' .org 5').length, 5);
    assert.equal(imageOf([' nop', ' .cnop 0,$200']).length, 0x200);
    assert.equal(imageOf([' nop', ' .cnop 7,0']).length, 7);
  });

  it('scopes local labels, with or without a colon, whatever they are called', () => {
    const source = ['* note', 'a:', ' br .end', '  .end', 'b:', '.text', ' br .text', '.END: br .end'];
    assert.equal(bytesOf(source, waterbear), '01 00 01 FE 01 FE');
  });

  it('expands macros defined anywhere, chosen by their number of arguments', () => {
    const source = ['put', 'put #1, @r1', '%macro put', ' put #2,3', '%end', '%macro put %a, %B', ' mov %A,%b', '%end'];
    assert.equal(bytesOf(source), '22 03 02 25 01');
    assert.match(complaintOf([...source, ' put 1']), /takes 0 arguments or 2 arguments, not 1/);
  });

  it('treats an argument as one value', () => {
    assert.equal(bytesOf(['%macro twice %n', ' add #%n*%10 ; %n', '%end', ' twice 1+2']), '81 06');
  });

  it('makes labels that end in % unique, even when handed on', () => {
    const macros = ['%macro go %to', ' br %to', '%end', '%macro spin', '.a%', ' go .a%', 'b%: bz b%', '%end'];
    assert.equal(bytesOf([...macros, ' spin', ' spin']), '01 FE 80 FE 01 FE 80 FE');
  });

  it('refuses bad macros', () => {
    assert.match(complaintOf(['%macro ld', '%end']), /cannot take the name of the instruction/);
    assert.match(complaintOf(['%macro m %a,%A', '%end']), /two parameters/);
    assert.match(complaintOf(['%macro m', ' nop']), /'m' has no '%end'/);
    assert.match(complaintOf('%end'), /has no macro to end/);
  });
});

describe('aslc86k', () => {
  it('reads its operators and constants', () => {
    const source = ` .byte ~1, !0, !5, 7 % 4, 1<<2+1, 16>>2, 1!4, 6^3&1, 'A'+1, "B"|1, '\\n', "\\101\\x42\\a", __TAZ__`;
    assert.equal(bytesOf(source, aslc86k), 'FE 01 00 03 08 04 05 07 42 43 0A 41 42 07 01');
  });

  it('gives * the address of the item', () => {
    assert.equal(bytesOf([' nop', ' br *', ' byte *,*,**2'], aslc86k), '00 01 FE 03 04 0A');
  });

  it('takes labels without colons, directives without dots, and its comments', () => {
    const source = ['  # note', ' section code,text', 'one org 1', 'two word one', ' three: byte two', ' end', ' junk'];
    assert.equal(bytesOf(source), '00 00 00 01');
  });

  it('sets a name again', () => {
    assert.equal(bytesOf(['n set 1', ' byte n', 'n set n+1', ' byte n']), '01 02');
  });

  it('tests each condition', () => {
    const holds = (test: string) => bytesOf(['x equ 1', ` ${test}`, ' nop', ' endc', 'y equ 2']) === '00';
    const yes = ['ifd x', 'ifd __TAZ__', 'ifnd y', 'ifnd acc', 'ifc "a","a"', `ifnc 'a',"A"`, 'ifeq x,1', 'ifne x'];
    const no = ['ifd y', 'ifnd x', 'ifc "a",""', 'ifeq x', 'ifne 0', 'iflt 0', 'ifle 1', 'ifgt 0', 'ifge -1'];
    for (const test of [...yes, 'iflt x,2', 'ifle 0', 'ifgt 1', 'ifge 2,2']) assert.ok(holds(test), test);
    for (const test of no) assert.ok(!holds(test), test);
  });

  it('skips nested conditionals and nonsense', () => {
    assert.equal(bytesOf([' ifne 0', ' ifeq ???', ' "', ' endc', ' ret', ' endc', ' nop']), '00');
    assert.match(complaintOf(' ifeq 0'), /never closed/);
    assert.match(complaintOf(' endc'), /no conditional to close/);
  });

  it('expands macros as text', () => {
    const source = ['m macro', 'l\\@ \\1 \\2\\3', ' endm', ' m br, l_0001', ' m byte, "a,b"'];
    assert.equal(bytesOf(source), '01 00 61 2C 62');
  });

  it('leaves a recursive macro at mexit', () => {
    const source = ['down macro', ' ifeq \\1', ' mexit', ' endc', ' byte \\1', ' down \\1-1', ' endm', ' down 3'];
    assert.equal(bytesOf(source), '03 02 01');
  });

  it('searches .incdir folders', () => {
    assert.equal(bytesOf([' .incdir "lib"', ' include "a.i"'], { files: { 'lib/a.i': ' ret' } }), 'A0');
  });
});

describe("Sega's dialect", () => {
  it('builds the timer samples of the manual', () => {
    const source = ['MOV #0FFH,T0PRR', ' MOV #11000100B,T0CNT', 'SELF0:BN SCON1,1,SELF0', ' ST 020H'];
    assert.equal(bytesOf(source), '23 11 FF 23 10 C4 99 34 FD 12 20');
  });

  it('allocates variables in dseg', () => {
    const source = [
      'chip LC868700',
      'dseg',
      'r0 ds 4',
      '  pos ds 2',
      'cseg',
      ' ld pos',
      't db low(1234h),high(1234h),010',
    ];
    assert.equal(bytesOf([...source, 'end']), '02 04 34 12 0A');
    assert.deepEqual(build(source).symbols[1], {
      kind: 'variable',
      name: 'pos',
      value: 4,
      isLocal: false,
      length: 2,
      location: undefined,
    });
    assert.match(complaintOf(['dseg', ' nop']), /can hold variables, but no code/);
  });

  it('changes between the worlds', () => {
    const rom = ['WORLD INTERNAL', 'OTHER_SIDE_SYMBOL AAA', 'Public BBB', ' NOP', 'BBB: CHANGE AAA'];
    const flash = [
      'WORLD EXTERNAL',
      'Public AAA',
      'OTHER_SIDE_SYMBOL BBB, game_end',
      'AAA: CHANGE BBB',
      ' change game_end',
    ];
    const built = build([...rom, ...flash]);
    assert.deepEqual(complaints(built), []);
    assert.deepEqual(
      built.images.map(({ space, bytes }) => [space, hexOf(bytes)]),
      [
        [FLASH, 'B8 0D 21 00 01 B8 0D 21 01 F0'],
        [ROM, '00 B8 0D 21 00 00'],
      ],
    );
  });

  it("supplies the SDK's header to a game that imports from it", () => {
    const game = (start: string) => [' public main', ' extern _game_end', ` org ${start}`, 'main: jmpf _game_end'];
    const image = imageOf(game('280h'));
    const at = (start: number, length: number) => hexOf(image.subarray(start, start + length));
    assert.equal(at(0, 4), '21 02 80 B0');
    assert.equal(at(0x100, 6), 'B8 0D 21 01 00 A0');
    assert.equal(at(0x130, 12), '61 08 DF 08 B8 0D 21 01 30 71 08 B0');
    assert.equal(at(0x1f0, 5), 'B8 0D 21 01 F0');
    assert.equal(at(0x280, 3), '21 01 F0');
    assert.match(complaints(build(game('0')))[0], /comes from Sega's header, which needs the addresses below 200h/);
  });
});
