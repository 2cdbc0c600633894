import fc from 'fast-check';
import assert from 'node:assert/strict';
import { FileHost } from '../../../adapter/host/file-host';
import { NODE } from '../../../adapter/host/node/system';
import { NO_NAMES } from '../../../core/machine/instruction-set';
import { machines } from '../../../core/chips/sm5m2';
import { INSTRUCTION_SET } from '../../../core/chips/sm5m2/cpu/disassembler';
import { imageOf } from '../../../core/chips/sm5m2/formats/image';
import { InputError } from '../../../core/machine/errors';
import { fuzz } from '../../support/fuzz';
import { build, bytesOf, lines, startImage } from './support';

/** From the datasheet's instruction summary. */
const ENCODINGS = `NOP 00, ADX 15 0F, LAX 10 1A, LBLX 0DH 2D, LBMX 15 3F, RM 3 43, SM 0 44, TM 1 49, TPB 2 4E, LDA 3 53,
  EXC 1 55, EXCI 2 5A, EXCD 3 5F, RC 60, SC 61, ID 62, IE 63, EXAX 64, ATX 65, EXBM 66, EXBL 67, EX 68, TD 6902, DR 6903,
  DTA 6904, PAT 6A00, TABL 6B, TA 6C, PRE 6D, TC 6E, TAM 6F, INL 70, OUTL 71, ANP 72, ORP 73, IN 74, OUT 75, STOP 76,
  HALT 77, INCB 78, COMA 79, ADD 7A, ADC 7B, DECB 7C, RTN 7D, RTNS 7E, RTNI 7F, TR 3FH BF, TRS 7EH DF, TL 0BFFH EBFF,
  CALL 123H F123`.split(/,\s+/);

const ERRORS: [source: string, message: RegExp][] = [
  ['TR far | page 5 | far: RTN', /TR cannot leave its page, 00H, and 'far' is on page 05H; use TL/],
  ['TRS 41H', /only the even steps of page 01H, and '41H' is at step 01H of page 01H/],
  ['TRS 80H', /is at step 00H of page 02H; move it there, or use CALL/],
  ['CALL 0C00H', /outside the program ROM, which ends at 0BFFH/],
  ['org 3FH | NOP | RTN', /the code runs off the end of page 00H/],
  ['org 3EH | CALL 0 | RTN', /the code runs off the end of page 00H/],
  ['org 3DH | TC | TL 0 | RTN', /when TC skips, the code runs off the end/],
  ['org 7FH | TL 0', /TL takes two bytes, and page 01H has only one step left/],
  ['org 0BFFH | RTN | RTN', /program ROM is full/],
  ['section melody | notes la*200, la*57', /melody ROM is full/],
  ['page 48', /pages 0 to 2FH/],
  ['LAX 16', /a nibble goes from -8 to 15/],
  ['SM 4', /a bit number goes from 0 to 3/],
  ['OUT RD', /OUT takes no operand; LBLX selects the port/],
  ['section melody | NOP', /put 'section rom' before it/],
  ['notes la', /put 'section melody' before it/],
  ['section melody | notes C5', /cannot play C5: its notes go from C#5 to C7/],
  ['section melody | notes H5', /'H5' is not a note/],
  ['section melody | notes la*0', /from 1 to 256/],
  ['section voice | wave "main.s"', /not a WAV file/],
  ['section voice | wave "main.s", 8000', /7000 or 5000 Hz/],
  ['section voice | db 32', /goes from 0 to 31/],
];

const WARNINGS: [source: string, message: RegExp][] = [
  ['org 3FH | NOP', /runs off the end/],
  ['TC | LB 0', /TC can skip only the first of the two/],
  ['LB 60H', /no RAM at 60H/],
];

describe('the SM5M2 assembler', () => {
  it('encodes all 51 instructions', () => {
    assert.equal(new Set(ENCODINGS.map((text) => text.split(' ')[0])).size, 51);
    assert.equal(INSTRUCTION_SET.forms.length, 51);
    for (const text of ENCODINGS) {
      const [, source, bytes] = /(.*) (\w+)/.exec(text)!;
      assert.deepEqual(bytesOf(source), [...Buffer.from(bytes, 'hex')], source);
    }
  });

  it("reads the datasheet's layout, with bare labels and tabs", () => {
    const built = build('MELO\tLAX\t2\n\tLBLX\t0DH\nL1\tTPB\t1\t; Test\n\tTR\tL1\nRC\n');
    assert.deepEqual([...imageOf(built)], [0x12, 0x2d, 0x4d, 0x82, 0x60]);
  });

  it('splits the address of a variable, and knows the ports', () => {
    const source = 'LB n | LBMX n+1 | LBLX n+1 | LBLX last-n | LBLX RC | EXC | ADX -1';
    const variables = 'section ram | org 23H | n: ds 2 | last: ds 1';
    assert.deepEqual(bytesOf(`${source} | ${variables}`), [0x32, 0x23, 0x32, 0x24, 0x22, 0x2c, 0x54, 0x0f]);
  });

  it('shows a constant that LB uses as a variable', () => {
    assert.equal(build(lines('n equ 12H | LB n')).symbols[0].kind, 'variable');
  });

  it('reads notes by letter, with flats and half lengths', () => {
    const steps = bytesOf('section melody | notes C#5, Db5/2, c6, Bb6*3/2, C7, b, bb, do#, rest').slice(0xc00);
    assert.deepEqual(steps, [0x2d, 0x0d, 0x22, 0x34, 0x14, 0x32, 0x23, 0x24, 0x2d, 0x20]);
  });

  it('lets a page end in a jump, and wrap when the source says so', () => {
    assert.equal(bytesOf('org 3EH | TL next | next: page | RTN').length, 0x41);
    assert.equal(bytesOf('wrap | org 3FH | NOP | RTN').length, 0x41);
  });

  for (const [severity, cases] of Object.entries({ error: ERRORS, warning: WARNINGS })) {
    for (const [source, message] of cases) {
      it(`gives one ${severity} for ${source}`, () => {
        const { diagnostics } = build(lines(source));
        assert.deepEqual(
          diagnostics.map((diagnostic) => diagnostic.severity),
          [severity],
        );
        assert.match(diagnostics[0].message, message);
      });
    }
  }

  it('answers any jumble of its words with a build or diagnostics', () => {
    const [{ directives }] = machines[0].language.dialects;
    const operation = fc.constantFrom(...directives.map(({ name }) => name), 'TR', 'TRS', 'TL', 'LBLX', 'PAT', 'TC');
    const word = fc.constantFrom(...'a .b 3FH 0BFFH -1 $ , * / 2 la C#9 melody voice ram "main.s"'.split(' '));
    const line = fc.tuple(fc.constantFrom('', 'a', '.b:'), operation, fc.array(word, { maxLength: 3 }));
    const property = fc.property(fc.array(line), (source) => {
      const built = build(source.map((words) => words.flat().join(' ')).join('\n'));
      assert(imageOf(built).length <= 0x10d00);
    });
    fc.assert(property, fuzz(200));
  });
});

describe('the SM5M2 disassembler', () => {
  const disassemble = (bytes: number[], at = 0) =>
    INSTRUCTION_SET.disassemble((offset) => bytes[offset - at] ?? 0, at, NO_NAMES);

  it('writes every opcode so that it builds back, in the middle of a page and at its end', () => {
    for (const at of [0x145, 0x17f]) {
      for (let opcode = 0; opcode < 256; opcode++) {
        for (const second of opcode === 0x69 || opcode === 0x6a ? [0, 2, 3, 4, 5] : [0xa7]) {
          const { mnemonic, operands, length } = disassemble([opcode, second], at);
          const bytes = bytesOf(`wrap | org ${at} | ${mnemonic} ${operands}`).slice(at);
          assert.deepEqual(bytes, [opcode, second].slice(0, length));
        }
      }
    }
  });

  it('knows where control can go', () => {
    assert.deepEqual(disassemble([0x6e, 0xe1, 0x23], 0x7d).successors, [0x7e, 0x40]);
    assert.deepEqual(disassemble([0x85], 0x7f), {
      length: 1,
      mnemonic: 'TR',
      operands: '045H',
      cycles: 1,
      successors: [],
      target: 0x45,
    });
  });

  it('writes source for any image that builds back to it', () => {
    const cells = (length: number, max: number) => fc.uint8Array({ minLength: length, maxLength: length, max });
    const image = fc.tuple(cells(0xc00, 255), cells(256, 63), cells(40, 31), fc.nat(0xc00), fc.nat(0xd27));
    const property = fc.property(image, ([rom, melody, voice, gap, cut]) => {
      const bytes = Uint8Array.from([...rom.fill(0, gap, gap + 200), ...melody, ...voice]).slice(0, 0xd28 - cut);
      const built = build(machines[0].disassemble({ path: 'a.bin', bytes }, new FileHost(NODE)));
      assert.deepEqual(built.diagnostics, []);
      assert.deepEqual(imageOf(built), bytes);
    });
    fc.assert(property, fuzz(40));
  });
});

describe('an SM5M2 ROM image', () => {
  it('keeps the melody and voice ROMs', () => {
    const built = build(lines('LAX 1 | section melody | notes la | section voice | org 100H | db 7, 1FH'));
    const [file] = machines[0].outputs[0].write(built, 'a.bin', undefined!).values();
    const unit = startImage(file);
    const cells = [unit.memory('rom', 0, 2), unit.memory('melody', 0, 2), unit.memory('voice', 0x100, 3)];
    assert.deepEqual(cells, [
      [0x11, 0],
      [0x25, 1],
      [7, 0x1f, 0x1f],
    ]);
  });

  it('is refused if it is too long, or its cells too wide', () => {
    const refused = (message: RegExp) => (error: Error) => error instanceof InputError && message.test(error.message);
    assert.throws(() => startImage(new Uint8Array(0x10d01)), refused(/has 68865 bytes, and the ROMs hold 68864/));
    assert.throws(() => startImage(new Uint8Array(4096).fill(0xff)), refused(/0C00H belongs to the melody ROM/));
  });
});
