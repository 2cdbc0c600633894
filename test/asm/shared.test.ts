import assert from 'node:assert/strict';
import fc from 'fast-check';
import { listingOf } from '../../core/asm/listing';
import { SHARED_DIRECTIVES } from '../../core/asm/shared/directives';
import { fuzz } from '../support/fuzz';
import { built, bytesIn, clean, DIALECTS, expectMessage, messagesOf, valuesIn } from './dialects';

const ENEMY = [' .struct Enemy', ' .var x u16', ' .var y s8', ' .var trail u8[2]', ' .ends'];

for (const { use, equ, ...options } of DIALECTS) {
  const bytes = (source: string[], defines?: string[]) => bytesIn(clean(source, { ...options, defines }));
  const fails = (source: string[], pattern: RegExp) => expectMessage(source, options, pattern);
  const cells = /em73880|sm5m2/.test(options.machine) ? 2 : 1;

  describe(`the shared directives in ${options.dialect}`, () => {
    it('take the first branch that holds, with defines', () => {
      const source = [
        ...[' .if !defined(DEBUG)', ' db 1', ' .elif DEBUG > 1 && DEBUG != 5', ' db 2', '.elif !DEBUG', ' db 3'],
        ...['.else', ' .if 0', ' db 9', ' .else', ' db 4', ' .endif', '.endif'],
      ];
      const results = [[], ['DEBUG=2'], ['debug=0'], ['DEBUG'], ['DEBUG=$5']].map((each) => bytes(source, each));
      assert.deepEqual(results, [[1], [2], [3], [4], [4]]);
    });

    it('compare, and look no further than they must', () => {
      assert.deepEqual(
        bytes([' db 1<2, 2<=1, 3>2, 2>=3, 1+1==2, 1!=1, 1 && 0, 0 || 7, 6&2==2']),
        [1, 0, 1, 0, 1, 0, 0, 1, 1],
      );
      assert.deepEqual(bytes([' .if defined(N) && N > 1 || LATER', ' db 1', ' .endif', `LATER${equ} 1`]), [1]);
      fails([' .if N', ' .endif'], /^1: error: 'N' is not defined/);
      fails([' .if 1 = 1', ' .endif'], /use '=='/);
      fails([' .if 1'], /never closed/);
    });

    it('repeat, with a counter', () => {
      const source = [
        't: .rept 2, i',
        ' .rept i+1, j',
        ' db i*10+j',
        ' .endr',
        ' .endr',
        ' .rept 0',
        ' db 9',
        ' .endr',
        ' db t',
      ];
      assert.deepEqual(bytes(source), [0, 10, 11, 0]);
      fails([' .rept -1', ' .endr'], /from 0 to 65535/);
      fails([' .rept 2', ' db 1'], /has no '.endr'/);
    });

    it('align and assert', () => {
      assert.deepEqual(
        bytes([' db 1', ' .align 4', ' .align 4', ' db 2', ' .align 2, 7', ' .assert z == 6', 'z:']),
        [1, 0, 0, 0, 2, 7],
      );
      fails([' .assert 1 > 2, "too small"'], /^1: error: .*too small/);
      fails([' .align 0'], /at least 1/);
    });

    it('number enums, and lay out structs, above and below their uses', () => {
      const uses = [' db OFF, ON, FAST, FASTER, Mode.FAST, sizeof(Enemy), Enemy.y, sizeof(all), sizeof(all[0].trail)'];
      uses.push(' db all[1].y - all, all[2].trail[1] - all, one.y - one, sizeof(u24)');
      const declarations = [
        ' .enum Mode OFF, ON, FAST = 7, FASTER',
        ...ENEMY,
        ' .var all Enemy[3]',
        ' .var one Enemy',
        ' .var mode Mode',
      ];
      const expected = [0, 1, 7, 8, 7, ...[5, 2, 15, 2, 7, 14, 2, 3].map((size) => size * cells)];
      assert.deepEqual(bytes([...declarations, ...uses]), expected);
      assert.deepEqual(bytes([...uses, ...declarations]), expected);
    });

    it('refuse a member that is not there', () => {
      const failsWith = (operand: string, pattern: RegExp) =>
        fails([...ENEMY, ' .var all Enemy[3]', ' .var n', `k${equ} 90`, ` db ${operand}`], pattern);
      failsWith('all[3].y', /out of range: 'all' has the elements 0 to 2/);
      failsWith('all[0].trial', /Enemy has no 'trial'; did you mean 'trail'/);
      failsWith('all.y', /is an array; give an index/);
      failsWith('all[n].y', /must be a constant/);
      failsWith('n[1]', /not an array/);
      failsWith('k[1]', /has no type/);
      failsWith('Enemy', /sizeof\(Enemy\)/);
      fails([' .struct S', ' .var s S', ' .ends'], /cannot hold itself/);
      fails([' .struct S', ' .var k', ' db 1', ' .ends'], /no code or data/);
      fails([' .var n u61'], /not a type/);
    });

    it('keep variables clear of each other, and of RAM that is numbered by hand', () => {
      const first = valuesIn(clean([' .var n'], options)).n;
      const source = [
        ' .var n',
        ' .var m',
        `own${equ} ${first}`,
        `wide${equ} ${first + 2} ; pocket: u16`,
        `alias${equ} m`,
      ];
      const { n, m } = valuesIn(
        clean([...source, ...['own', 'alias', `${first + 1}`].map((each) => ` ${use.replace('%', each)}`)], options),
      );
      assert.deepEqual([n, m], [first + 2 + 2 * cells, first + 3 + 2 * cells]);
      fails(
        [' .var small [8]', ' .var big [250]'],
        /^2: error: RAM is full: 'big' needs 250 \w+s, and \d+ are free.*'small'/,
      );
    });

    it('keep the places of a running build', () => {
      const running = built([' .var n', ' .var m'], options);
      const { n, m, added } = valuesIn(built([' .var added', ' .var n', ' .var m'], options, running));
      assert.deepEqual([n, m, added], [valuesIn(running).n, valuesIn(running).m, m + 1]);
    });

    it('give bytes or placed errors for any text', () => {
      const words = [
        ...SHARED_DIRECTIVES.map(({ name }) => name),
        ...'S s t s.t s[1] s[0].t sizeof( defined( u16 str bcd db 0 1 3 -1 70000 && || == < ! "m" .t'.split(' '),
        ...'[](),.=:',
      ];
      const line = fc.tuple(
        fc.constantFrom('', ' ', ' ', 'l: '),
        fc.constantFrom(...SHARED_DIRECTIVES.map(({ name }) => name), '.var', 'db'),
        fc.array(fc.constantFrom(...words), { maxLength: 4 }),
      );
      const lines = fc.array(line.map(([lead, word, rest]) => `${lead}${word} ${rest.join(' ')}`));
      const property = fc.property(lines, (source) => {
        const build = built([' .struct S', ' .var t', ' .ends', ...source], options);
        for (const { line, column } of build.diagnostics) assert(line >= 1 && column >= 1);
        assert.match(listingOf(build), /^Addr/);
      });
      fc.assert(property, fuzz(100));
    });
  });
}

describe('the shared directives', () => {
  const vms = { machine: 'vms' };

  it("give way to a source's own labels, constants and macros", () => {
    const labels = [
      'f: bz .else',
      ' br .endif',
      '.else',
      ' nop',
      '.endif',
      '.var nop',
      '.rept: ret',
      '.align = 2',
      ' db .align',
    ];
    assert.deepEqual(bytesIn(built(labels, vms)), [0x80, 2, 0x01, 1, 0, 0, 0xa0, 2]);
    assert.deepEqual(bytesIn(clean(['f:', ' .if 1', ' br .else', '.else', ' ret', ' .endif'], vms)), [0x01, 0, 0xa0]);
    assert.deepEqual(bytesIn(clean([' .align 3', '%macro .align %n', ' db %n', '%end'], vms)), [3]);
    assert.deepEqual(bytesIn(clean(['f: nop', '.if db 4', ' db .if'], { machine: 'em73880' })).slice(1), [4, 1]);
  });

  it('add else to the older conditionals, and leave other meanings alone', () => {
    for (const dialect of ['waterbear', 'aslc86k'])
      assert.deepEqual(bytesIn(clean([' ifd x', ' db 1', ' else', ' db 2', ' endc'], { ...vms, dialect })), [2]);
    assert.deepEqual(bytesIn(clean([' .if', ' db 1', ' .xif'], { ...vms, dialect: 'sega' })), [1]);
    assert.deepEqual(bytesIn(clean([' db 255&&0F'], { machine: 'pc-e500', dialect: 'e500asm' })), [15]);
    assert.deepEqual(bytesIn(clean(['k: equ 5', ' local', ' db !k', ' endl'], { machine: 'pc-e500' })), [5]);
  });

  it('change no dialect', () => {
    const source = [
      ' .var n',
      ' .if 1 == n || 1 << 2',
      ' .rept 2',
      ' nop',
      ' .endr',
      ' .endif',
      ' .align 4',
      ' .assert ~0',
    ];
    assert.equal(clean(source, vms).dialect.name, 'waterbear');
    assert.equal(
      clean([' .var n', ' mv a,(16)', ' .align 4', ' .assert 1'], { machine: 'pc-e500' }).dialect.name,
      'xasm',
    );
  });

  it('give each turn its own local labels, and a macro its own meaning for the counter', () => {
    assert.deepEqual(bytesIn(clean([' .rept 2', ' br .on', '.on: nop', ' .endr'], vms)), [1, 0, 0, 1, 0, 0]);
    assert.deepEqual(
      bytesIn(clean(['i = 9', '%macro m %n', ' db i, %n', '%end', ' .rept 2, i', ' m i', ' .endr'], vms)),
      [9, 0, 9, 1],
    );
    const early = [
      'm macro',
      ' .rept 5, i',
      ' .if i == 2',
      ' mexit',
      ' .endif',
      ' db i',
      ' .endr',
      ' db 9',
      ' endm',
      ' m',
    ];
    assert.deepEqual(bytesIn(clean(early, vms)), [0, 1]);
  });

  it('say when names differ only in case, and when a source replaces a define', () => {
    expectMessage([' .enum S TITLE', 'title: nop'], vms, /already defined as 'TITLE': names that differ only in case/);
    expectMessage(['DEBUG = 0'], { ...vms, defines: ['DEBUG=2'] }, /warning: this replaces the value 2/);
    for (const wrong of ['1x', 'A B', 'N=', 'N=abc', 'N=99999999999', 'acc=1'])
      assert.throws(() => built('', { ...vms, defines: [wrong] }), /define/);
  });

  it('keep clear of the pointers, the library, and buffers that only a pointer reaches', () => {
    const header = [' .include "pocket/header.s"', ' game_header "T"', ' .include "pocket/all.s"', 'start: ret'];
    assert.equal(valuesIn(clean([...header, ' .var all [80]'], vms)).all, 0x10);
    expectMessage(
      [...header, ' .var all [80]', ' .var n'],
      vms,
      /'n' needs 1 byte, and 0 are free.*saving and loading.*'all'.*the library.*pointers/,
    );
    for (const use of [[' mov #buffer,0'], [' ld b', ' add #buffer', ' st 0']])
      assert.equal(
        valuesIn(clean(['buffer = $10', 'next = $30', ' .var n', ...use, ' st @r0', ' st next'], vms)).n,
        0x31,
      );
  });

  it("give the library the highest RAM, and blame its failures on the program's line", () => {
    const withPart = (part: string, ...source: string[]) =>
      built([' .include "pocket/common.s"', ...source], vms, undefined, part);
    assert.deepEqual(valuesIn(withPart(' .var scroll u16', ' .var n')), { n: 0x10, scroll: 0xfe });
    assert.equal(valuesIn(withPart(' .var scroll u16', ' st $7d')).scroll, 0x5e);
    for (const part of ['\n .var scroll [200]', '\n .assert 0, "too wide"'])
      assert.match(messagesOf(withPart(part)).join(), /^1: error/);
  });

  it('keep a variable within a row on the 4-bit chips', () => {
    const source = [' .var n', ' .var pair u8', ' .var row [14]'];
    assert.deepEqual(valuesIn(clean(source, { machine: 'em73880' })), { n: 0, pair: 4, row: 16 });
    assert.deepEqual(valuesIn(clean(source, { machine: 'sm5m2' })), { n: 0, pair: 1, row: 16 });
  });

  it('have limits', () => {
    const nested = Array.from(
      { length: 66 },
      (_, at) => ` .struct T${at}\n .var f ${at ? `T${at - 1}` : 'u8'}\n .ends`,
    );
    assert.match(messagesOf(built(nested, vms)).join(), /structs may nest at most 64/);
    expectMessage(' .var n u32[20000]', vms, /at most 65536 bytes/);
    expectMessage([' .var n [2]', ` db ${'n['.repeat(300)}0${']'.repeat(300)}`], vms, /at most 256 levels/);
    expectMessage([' .rept 65535', ' .rept 65535', ';', ' .endr', ' .endr'], vms, /a program may have at most/);
  });
});
