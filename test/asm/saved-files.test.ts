import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { looksLikeText } from '../../adapter/host/text';
import { build, bytesOf, complaints, hexOf, imageOf } from '../chips/vms/asm/support';
import { fuzz } from '../support/fuzz';

const WESTERN = 'Größe à côté';
/** The second byte of the last character is a backslash in Shift-JIS. */
const JAPANESE = 'ゲームの画面を表';

const ENCODINGS: [name: string, codec: string, hasMark: boolean, comment: string][] = [
  ['UTF-8', 'utf8', false, WESTERN + JAPANESE],
  ['UTF-8 with a mark', 'utf8', true, WESTERN],
  ['UTF-16LE', 'utf16le', true, JAPANESE],
  ['UTF-16BE', 'utf16be', true, WESTERN],
  ['UTF-16LE with no mark', 'utf16le', false, JAPANESE.repeat(8)],
  ['UTF-16BE with no mark', 'utf16be', false, WESTERN],
  ['Shift-JIS', 'shiftjis', false, JAPANESE],
  ['Latin-1', 'latin1', false, WESTERN],
  ['Windows-1252', 'win1252', false, 'it’s “fine” – 5 €'],
];
const ENDS = { nothing: [], '1Ah': [0x1a] };

describe('sources as people save them', () => {
  for (const [name, codec, addBOM, comment] of ENCODINGS) {
    it(`builds ${name} with any line ending and end mark`, () => {
      const folder = codec === 'shiftjis' ? 'my 画面' : 'mes données';
      for (const newline of ['\n', '\r\n', '\r']) {
        for (const [end, mark] of Object.entries(ENDS)) {
          const save = (...lines: string[]) =>
            Buffer.concat([iconv.encode(lines.join(newline), codec, { addBOM }), Buffer.from(mark)]);
          const main = save(`go: ; ${comment}`, '', `\t.include "${folder}\\SUB.I"`, '\tbr go');
          const built = build(main, {
            files: { [`${folder.toUpperCase()}/sub.i`]: save(`; ${comment}`, '\tret', '') },
          });
          const form = `${JSON.stringify(newline)} ${end}`;
          assert.deepEqual(complaints(built), [], form);
          assert.equal(hexOf(built.images[0].bytes), 'A0 01 FD', form);
          assert.deepEqual(
            built.lines.map(({ line }) => line),
            [2, 4],
            form,
          );
          assert.ok(new FileHost(NODE).isText(built.sources.mainPath), form);
          if (codec !== 'win1252') assert.equal(built.sources.main.lines[0], `go: ; ${comment}`, form);
        }
      }
    });
  }

  it('drops the padding after a final 1Ah, but no text after an earlier one', () => {
    const padded = Buffer.from(` ret\r\n\x1a${'\0'.repeat(100)}`);
    assert.ok(looksLikeText(padded));
    assert.equal(bytesOf(padded), 'A0');
    assert.equal(bytesOf(' nop ; \x1a\n ret'), '00 A0');
    assert.equal(bytesOf(Buffer.from('\ufeff ret\x1a', 'utf16le')), 'A0');
  });

  it('is not put off by a stray zero', () => {
    const source = Buffer.from(`${'; a comment\n'.repeat(30)} ret\0\n`);
    assert.ok(looksLikeText(source));
    assert.equal(bytesOf(source), 'A0');
  });

  it('takes no-break and ideographic spaces as blanks', () => {
    assert.equal(bytesOf('\u3000ld\u00a01'), '02 01');
  });

  it('looks beside the including file, then on the include path', () => {
    const files = {
      'lib/a.i': ' .include "b.i"\n .include "c.i"',
      'lib/b.i': ' nop',
      'b.i': ' mul',
      'inc/c.i': ' ret',
    };
    assert.equal(bytesOf(' .include "lib/a.i"', { files, includePaths: ['inc'] }), '00 A0');
  });

  it('never takes a program for text', () => {
    const programs = [' ret', ' br *', ' jmpf $280\n .org $200\n .text 16 "Name"', ' .org 64'];
    for (const source of programs) assert.ok(!looksLikeText(Buffer.from(imageOf(source))), source);
    assert.ok(!looksLikeText(Buffer.alloc(512, 0xff)));
    const image = fc.tuple(fc.constantFrom([], [0xff, 0xfe]), fc.nat()).map(([head, seed]) => {
      return Buffer.from([...head, ...fc.sample(fc.noBias(fc.nat(255)), { seed, numRuns: 1024 })]);
    });
    fc.assert(
      fc.property(image, (bytes) => !looksLikeText(bytes)),
      fuzz(50),
    );
  });
});
