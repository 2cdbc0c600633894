import assert from 'node:assert/strict';
import fc from 'fast-check';
import { formatDiagnostic } from '../../core/asm/diagnostics';
import { listingOf } from '../../core/asm/listing';
import { LANGUAGE } from '../../core/chips/vms/asm/language';
import { build, bytesOf, complaintOf } from '../chips/vms/asm/support';
import { fuzz } from '../support/fuzz';

const count = <Item>(length: number, item: (index: number) => Item) =>
  Array.from({ length }, (_, index) => item(index));

/** Runs `body` 2^40 times, never more than 41 levels deep. */
const doubling = (...body: string[]) => [
  ...['m0 macro', ...body, ' endm'],
  ...count(40, (level) => `m${level + 1} macro\n m${level}\n m${level}\n endm`),
  ' m40',
];

describe("the assembler's limits", () => {
  it('allows 64 levels of includes and no more', () => {
    const nest = (depth: number) => ({
      files: Object.fromEntries(count(depth, (n) => [`${n}.i`, n + 1 < depth ? ` .include "${n + 1}.i"` : ' ret'])),
    });
    assert.equal(bytesOf(' .include "0.i"', nest(64)), 'A0');
    assert.match(complaintOf(' .include "0.i"', nest(65)), /error: includes and macros may nest at most 64/);
  });

  it('names a file or macro that uses itself', () => {
    assert.match(complaintOf([' .include "main.s"', ' .include "main.s"']), /'main.s' includes itself.* 64 levels/);
    assert.match(complaintOf([' m', '%macro m', ' m', ' m', '%end']), /'m' calls itself.* 64 levels/);
  });

  it('allows 256 levels in an expression and no more', () => {
    assert.equal(bytesOf(` .word ${'(1+'.repeat(256)}0${')'.repeat(256)}`), '00 01');
    assert.equal(bytesOf(` .word ${'1+'.repeat(20_000)}0`), '20 4E');
    for (const opening of ['(', '-']) assert.match(complaintOf(` .byte ${opening.repeat(257)}1`), /at most 256 levels/);
  });

  it('stops a program of too many lines', () => {
    assert.match(complaintOf('\n'.repeat(2_000_001)), /at most 2 million lines/);
    assert.match(complaintOf(doubling(...count(1000, () => ''))), /at most 2 million lines/);
  });

  it('stops macros that would fill the memory first', () => {
    assert.match(complaintOf(['m macro', ' m \\1\\1\\1\\1', ' endm', ' m x']), /a line may have at most 500000/);
    assert.match(complaintOf(doubling(`;${'x'.repeat(100_000)}`)), /at most 128 MB/);
    assert.match(complaintOf(doubling(`x set ${'1+'.repeat(1000)}1`)), /1 million names, values and statements/);
    assert.match(complaintOf(doubling(' ifeq 0')), /conditionals may nest at most 1024/);
  });

  it('refuses an included file of over 16 MB', () => {
    const files = { big: new Uint8Array(16 * 1024 * 1024 + 1) };
    for (const kind of ['asm', 'bytes'])
      assert.match(complaintOf(` .include ${kind} "big"`, { files }), /at most 16 MB/);
  });

  it('gives bytes or placed errors for any text', () => {
    const words = [
      ...LANGUAGE.dialects[0].directives.map(({ name }) => name),
      ...'ld mov br bp jmp nop a .b m acc %p \\1 \\@ x% 0 1 010 $ffff 0FFH -1 "s" "main.s" bytes internal'.split(' '),
      ...'#@,:=()+-*/<>|;"\'\\',
    ];
    const word = fc.oneof(
      { weight: 30, arbitrary: fc.constantFrom(...words) },
      fc.string({ unit: 'binary', maxLength: 3 }),
    );
    const line = fc.tuple(fc.constantFrom('', ' ', ' ', 'a: ', 'm '), fc.array(word, { maxLength: 4 }));
    const lines = fc.array(line.map(([lead, rest]) => lead + rest.join(' ')));
    const property = fc.property(
      lines,
      fc.constantFrom(undefined, 'waterbear', 'aslc86k', 'sega'),
      (source, dialect) => {
        const built = build(source, { dialect });
        for (const diagnostic of built.diagnostics)
          assert.match(formatDiagnostic(diagnostic), /main\.s:[1-9]\d*:[1-9]\d*: /);
        assert.match(listingOf(built), /^Addr/);
      },
    );
    fc.assert(property, fuzz(500));
  });
});
