// The engine knows no chip. These tests reach it through the LC8670.
import assert from 'node:assert/strict';
import { basename, dirname, sep } from 'node:path';
import { succeeded } from '../../core/asm/assemble';
import { formatDiagnostic } from '../../core/asm/diagnostics';
import { listingOf } from '../../core/asm/listing';
import { spanOf } from '../../core/asm/source';
import { offsetOf } from '../../core/machine/location';
import { build, bytesOf, complaintOf, complaints } from '../chips/vms/asm/support';

describe('the assembler engine', () => {
  describe('symbols', () => {
    it('lets constants wait for later ones, however many', () => {
      const chain = Array.from({ length: 20_000 }, (_, index) => `c${index} = c${index + 1}+1`);
      assert.equal(bytesOf([' .word c0', ...chain, 'c20000 = last', 'last:']), '22 4E');
    });

    it('lays out again when an address rested on a later value', () => {
      assert.equal(bytesOf([' .org size*2', 'here: .byte here', 'size = 1']), '00 00 02');
      assert.match(complaintOf([' .org last+1', 'last:']), /never settles/);
    });

    it('reports a cycle once', () => {
      assert.match(complaintOf(['a = b+1', 'b = a', ' .byte a,b']), /'a' is defined in terms of itself/);
    });

    it('points to the first of two definitions, in any case', () => {
      const [{ message, line, notes }] = build(['top:', 'TOP:']).diagnostics;
      assert.deepEqual(
        [message, line, notes[0].line],
        ["'TOP' is already defined as 'top': names that differ only in case are the same name", 2, 1],
      );
    });

    it('suggests a name', () => {
      assert.match(
        complaintOf(['score = 1', ' ld scroe']),
        /^2:5: error: 'scroe' is not defined; did you mean 'score'/,
      );
      assert.match(complaintOf(' jmpp 0'), /not an instruction, directive or macro; did you mean 'JMP/);
      assert.match(complaintOf(' .bite 0'), /did you mean '.byte'/);
    });

    it('finds each use where it was written, through macros', () => {
      const { references } = build(['%macro m %a', '.x%: bp %a,0,.x%', '%end', 'flag = 1', '  m  flag+1']).index;
      const spans = references.map(({ token }) => spanOf(token));
      assert.deepEqual(
        spans.map(({ line, column, length }) => `${line}:${column}+${length}`),
        ['5:3+1', '5:6+4', '2:14+3'],
      );
    });
  });

  describe('errors', () => {
    it('reports all of them, in order', () => {
      assert.deepEqual(
        complaints(build([' ld nowhere', ' add #1/0', ' .byte "open', ' nop nop nop', ' .byte 12z, 1', ' ?'])),
        [
          "1:5: error: 'nowhere' is not defined",
          '2:9: error: division by zero',
          '3:8: error: this string has no closing "',
          "4:10: error: expected the end of the line, but found 'nop'",
          "5:8: error: '12z' is not a number",
          "6:2: error: expected a label or an instruction, but found '?'",
        ],
      );
    });

    it('marks the text, and gives the chain of macros and includes', () => {
      const built = build(['%macro m', '\tadd #300', '%end', ' .include "a.i"'], { files: { 'a.i': '\n m' } });
      assert.deepEqual(
        formatDiagnostic(built.diagnostics[0])
          .replaceAll(dirname(built.sources.mainPath) + sep, '')
          .split('\n'),
        [
          'main.s:2:7: error: 300 is out of range: a byte goes from -256 to 255',
          '    \tadd #300',
          '    \t     ^~~',
          "a.i:2:2: note: in macro 'm', used here",
          'main.s:4:12: note: included from here',
        ],
      );
      assert.throws(() => succeeded(built), /300 is out of range/);
    });

    it('says by how much a program is too large', () => {
      assert.match(
        complaintOf([' jmpf far', ' .org $FFFF', ' .word 1', 'far: ret']),
        /^3:8: .* is full.* needs 2 more/,
      );
    });

    it('names a missing file', () => {
      assert.match(complaintOf(' .include "gone.i"'), /^1:12: error: cannot find 'gone.i'/);
    });
  });

  const source = [
    '; top',
    '%macro two',
    ' mul',
    ' ld 1',
    '%end',
    'go: two',
    ' .include "a.i"',
    ' change go',
    '; last',
    '',
  ];
  const files = { 'a.i': '; data\n .byte 1,2,3,"abcd"\n; done\n' };

  it('gives each statement one line entry, with its expansion', () => {
    assert.deepEqual(
      build(source, { files }).lines.map(({ file, line, location, length, kind, expansion }) =>
        [basename(file), line, offsetOf(location), length, kind, expansion?.call.line].join(' ').trim(),
      ),
      ['main.s 3 0 1 code 6', 'main.s 4 1 2 code 6', 'a.i 2 3 7 data', 'main.s 8 10 5 code'],
    );
  });

  it('lists every line in the order read, with bytes and cycles', () => {
    assert.deepEqual(listingOf(build(source, { files })).split('\n'), [
      'Addr  Bytes              Cyc   Line   Source',
      '',
      'main.s:',
      '                                  1   ; top',
      '                                  2   %macro two',
      '                                  3    mul',
      '                                  4    ld 1',
      '                                  5   %end',
      '                                  6   go: two',
      '0000  30                   7      3+   mul',
      '0001  02 01                1      4+   ld 1',
      '                                  7    .include "a.i"',
      '',
      'a.i:',
      '                                  1   ; data',
      '0003  01 02 03 61 62 63           2    .byte 1,2,3,"abcd"',
      '0009  64',
      '                                  3   ; done',
      '',
      'main.s:',
      '000A  B8 0D 21 00 00       3      8    change go',
      '                                  9   ; last',
      '',
      'Symbols',
      '0000  label     go',
      '',
    ]);
  });
});
