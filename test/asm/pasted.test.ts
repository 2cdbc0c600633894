import fc from 'fast-check';
import assert from 'node:assert/strict';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { withStraightQuotes } from '../../core/asm/pasted';
import { buildSource } from '../../core/launch/launch';
import { bytesOf, complaintOf, hexOf } from '../chips/vms/asm/support';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';

describe('text pasted from a web page', () => {
  it('may have curly quotes around strings', () => {
    assert.equal(bytesOf([' .byte “A”, ”;”, "B”', ' mov #‘C’,0 ; it’s “C”']), '41 3B 42 22 00 43');
    assert.equal(bytesOf(' .include “a.i”', { files: { 'a.i': ' ret' } }), 'A0');
    assert.equal(bytesOf(Buffer.from(' .byte \x93A\x94\n', 'latin1')), '41');
  });

  it('keeps the curly quotes inside a string', () => {
    assert.equal(bytesOf(' .byte "“”", “’”'), 'E2 80 9C E2 80 9D E2 80 99');
  });

  it('may have blanks of any width between words', () => {
    for (const blank of '\u00a0\u2003\u202f\u200b\u2060\ufeff') {
      assert.equal(bytesOf([`go:${blank} ret${blank}`, `${blank} inc${blank} 5`]), 'A0 62 05');
    }
  });

  it('is named as the cause where it cannot be taken', () => {
    assert.match(complaintOf(' .byte 1\u200b0'), /column 9 has a zero-width character: delete it/);
    assert.match(complaintOf(' .byte “A'), /column 8 has a curly quote: type a straight one/);
    assert.match(complaintOf(' .byte 2–1'), /column 9 has a typographic dash: type '-'/);
    assert.match(complaintOf(' .byte 1，2'), /column 9 has a full-width character/);
    assert.match(complaintOf('\x1b[32m ret'), /column 1 has a terminal's colour code/);
    assert.doesNotMatch(complaintOf(' .byte "’",oops ; it’s'), /curly/);
  });

  it('works for every machine', () => {
    const host = new FileHost(NODE, folderWith({ 'a.s': ' org 0\n db\u200b ‘A’' }));
    for (const machine of ['pc-e500', 'em73880', 'sm5m2']) {
      const { build } = buildSource({ program: host.resolve('a.s'), machine }, host);
      assert.deepEqual([build.diagnostics, hexOf(build.images[0].bytes)], [[], '41'], machine);
    }
  });

  it('keeps every column', () => {
    const line = fc.string({ unit: fc.constantFrom(...'a ;\\"\'“”‘’') });
    const unquoted = (text: string) => text.replace(/[“”]/g, '"').replace(/[‘’]/g, "'");
    fc.assert(
      fc.property(line, (text) => unquoted(withStraightQuotes(text)) === unquoted(text)),
      fuzz(1000),
    );
  });
});
