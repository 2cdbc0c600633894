import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { assemble } from '../../core/asm/assemble';
import { classicDialect } from '../../core/asm/classic';
import type { Language } from '../../core/asm/language';
import { Sources } from '../../core/asm/source';
import { folderWith, type Files } from '../support/files';
import { fuzz } from '../support/fuzz';

const spaces = [
  { name: 'rom', title: 'ROM', size: 256, cellBits: 8 },
  { name: 'ram', title: 'RAM', size: 16, cellBits: 4 },
  { name: 'tune', title: 'tune ROM', size: 16, cellBits: 6 },
];

/** A chip with one instruction: `JP address` is C3 and a byte. */
const language: Language = {
  id: 'toy',
  instructionSet: {
    forms: [{ mnemonic: 'JP', operands: ['a'], effect: '', flags: '', bytes: '2', cycles: '2' }],
    byteDirective: 'db',
    hex: String,
    disassemble: () => assert.fail('not needed'),
  },
  sections: spaces.map(({ title, size }, space) => ({
    space,
    title,
    size,
    variables: space === 1 ? 'fixed' : undefined,
  })),
  builtIns: [],
  ram: { space: 1, size: 16, cellBits: 4, kept: [] },
  operandHelp: () => ({}),
  dialects: [
    classicDialect({
      name: 'toy',
      spaces,
      directives: [],
      start: (assembly) => ({
        instruction(mnemonic, scanner) {
          const target = assembly.expression(scanner);
          assembly.emit(mnemonic, 'code', 2, () => [0xc3, assembly.value(target)]);
        },
      }),
    }),
  ],
};

function build(lines: string[], others: Files = {}) {
  const folder = folderWith({ 'main.s': lines.join('\n'), ...others });
  return assemble(language, new Sources(new FileHost(NODE), join(folder, 'main.s')));
}

function bytes(lines: string[], others?: Files) {
  const { diagnostics, images } = build(lines, others);
  assert.deepEqual(diagnostics, []);
  return [...images[0].bytes];
}

describe('the classic dialect', () => {
  it('reads every number form', () => {
    const line = ` db 13, 0DH, 0dh, 1101B, 0x0D, 0b11_01, $0D, %1101, 0BH, 'A', "hi", -1, $`;
    assert.deepEqual(bytes([line]), [13, 13, 13, 13, 13, 13, 13, 13, 11, 65, 104, 105, 255, 13]);
  });

  it('computes with the precedence of C, but compares last', () => {
    const line = ' db 1+2*3, 1<<2|1, 6&2==2, 1<2 && 2<=1, 0 || !0, 7%4, high 1234H, low(1234H)';
    assert.deepEqual(bytes([line]), [7, 5, 1, 0, 1, 3, 0x12, 0x34]);
  });

  it('takes labels with a colon anywhere, and without one in column 1', () => {
    assert.deepEqual(bytes(['L1 JP L2', '  L2: jp l3', 'L3', 'JP L1;again']), [0xc3, 2, 0xc3, 4, 0xc3, 0]);
  });

  it('scopes dotted labels to the label before, and not to a constant', () => {
    const lines = ['a: db .x', 'k equ 9', '.x db b.x', 'b: db .x', '.x: db k'];
    assert.deepEqual(bytes(lines), [1, 3, 3, 9]);
  });

  it('gives a label on org or align the new address', () => {
    assert.deepEqual(bytes(['a org 1', ' db a', 'b align 4', ' db b']), [0, 1, 0, 0, 4]);
  });

  it('lets = change a value', () => {
    assert.deepEqual(bytes([' n = 1', ' db n', 'n = n + 1', ' db n']), [1, 2]);
  });

  it("expands macros with their own local labels, and sees the caller's", () => {
    const lines = ['hop macro to', '.here db .here, to, "to"', ' endm', 'main hop .out', ' hop 7', '.out'];
    assert.deepEqual(bytes(lines), [0, 8, 116, 111, 4, 7, 116, 111]);
  });

  it('nests conditionals, and ignores what it skips', () => {
    const lines = ['k equ 1', ' if k == 2', ' ?!', ' if ?', ' endif', ' else', ' ifdef k', ' db 1', ' endif', ' endif'];
    assert.deepEqual(bytes([...lines, ' ifndef k', ' db 2', ' endif']), [1]);
  });

  it('includes source and binary files, and stops a file at end', () => {
    const others = { 'a.inc': ' db 1\n end\nmore prose', 'b.bin': Uint8Array.of(2, 3) };
    assert.deepEqual(bytes([' include "a.inc"', ' incbin "b.bin"', ' END', 'prose here'], others), [1, 2, 3]);
  });

  it('makes variables in the ram section', () => {
    const { symbols } = build([' section ram', ' org 2', 'score ds 3', 'lives ds 1']);
    const summary = symbols.map((symbol) => [symbol.name, symbol.value, symbol.kind === 'variable' && symbol.length]);
    assert.deepEqual(summary, [
      ['score', 2, 3],
      ['lives', 5, 1],
    ]);
  });

  for (const [source, message] of [
    [' jq 1', /'jq' is not an instruction, directive or macro; did you mean 'JP'/],
    [' db 256', /a cell of ROM goes from -128 to 255/],
    [' section tune\n db 64', /a cell of tune ROM goes from 0 to 63/],
    [' section tune\n incbin "main.s"', /has only 6 bits/],
    [' section flash', /use one of rom, ram, tune/],
    [' db 12G', /'12G' is not a number/],
    [' equ 1', /needs a name/],
    [' align 0', /at least 1/],
    ['m macro\n db 1', /has no 'endm'/],
    ['m macro\n.x endm', /needs a line to itself/],
    ['m macro\n m\n endm\n m', /calls itself/],
    [' error "too big"', /^too big$/],
    [' jp 1 2', /expected the end of the line/],
  ] as const) {
    it(`explains ${JSON.stringify(source)}`, () => assert.match(build([source]).diagnostics[0].message, message));
  }

  it('answers any jumble of its words with a build or diagnostics', () => {
    const words = language.dialects[0].directives.map(({ name }) => name);
    const word = fc.constantFrom(
      ...words,
      ...`jp a a: .b m ram tune 1 -1 300 $ , ( ) + / " ' "main.s" \n \n \n`.split(' '),
    );
    const property = fc.property(fc.array(word, { maxLength: 30, size: 'max' }), (jumble) => {
      for (const { line } of build([jumble.join(' ')]).diagnostics) assert(line >= 1);
    });
    fc.assert(property, fuzz(300));
  });
});
