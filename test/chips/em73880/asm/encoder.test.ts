import fc from 'fast-check';
import assert from 'node:assert/strict';
import { WaveFile } from 'wavefile';
import { FORMS } from '../../../../core/chips/em73880/cpu/table';
import { RAM, SPEECH } from '../../../../core/chips/em73880/spaces';
import { locate } from '../../../../core/machine/location';
import { fuzz } from '../../../support/fuzz';
import { TestMachine } from '../../../support/test-machine';
import { build, hexOf, imageOf } from '../support';

const messagesOf = (...given: Parameters<typeof build>) =>
  build(...given).diagnostics.map(({ severity, message }) => `${severity}: ${message}`);

const PROBLEMS: [string, RegExp][] = [
  ['SBR far / ORG 40H / far: NOP', /^error: 'far', at 0040H, is outside this SBR's page, 0000H to 003FH; use LBR$/],
  ['ORG 3EH / back: NOP / SBR back', /last byte of a page branches within the next page, 0040H to 007FH; use LBR$/],
  ['SBR 1000H', /; use SLBR$/],
  ['LBR 1234H', /^error: 1234H is outside the half of ROM that follows this LBR, 0000H to 0FFFH; use SLBR$/],
  ['ORG 0FFEH / LBR 0', /1000H to 1FFFH; use SLBR$/],
  ['SLBR 2000H', /outside ROM, which ends at 1FFFH/],
  ['LCALL 800H', /beyond the reach of LCALL, 0000H to 07FFH/],
  ['SCALL 10H', /10H is not an SCALL entry: those are 000EH, 0016H and every 8 bytes to 0086H/],
  ['SCALL 6', /not an SCALL entry/],
  ['ORG 1FFFH / LDA 0', /ROM is full: this goes past its last address, 1FFFh/],
  ['SECTION ram / DS 245', /RAM is full/],
  ['LDHL 6', /LDHL needs a multiple of 4, and 6 is not one/],
  [
    'score EQU 40H / STD #1,score',
    /only the zero page, 00H to 0FH, and 'score', at 40H, is beyond it; use LDIA and STA/,
  ],
  ['OUT #1,P28', /OUT reaches only P0 to P15; P28 is write-only, through OUTA or OUTM/],
  ['INA P16', /INA reaches only P0 to P15/],
  ['OUTA 32', /a port number goes from 0 to 31/],
  ['LDIA #16', /a 4-bit value goes from -8 to 15/],
  ['TFA 4', /a bit number goes from 0 to 3/],
  ['EICIL 64', /six interrupt latches/],
  ['LDIA 5', /a value needs '#'; the form is 'LDIA #k'/],
  ['STD 3,#7', /a value needs '#'; the form is 'STD #k,y'/],
  ['LDA #5', /takes no '#'; the form is 'LDA x'/],
  ['SET 3', /an operand is missing; the form is 'SET y,b'/],
  ['LDAM 3', /too many operands; the form is 'LDAM'/],
  ['TFA 1,2', /too many operands/],
  ['SECTION speech / NOP', /code can run only from ROM/],
  [' TTSFC', /'TTSFC' is not an instruction.*did you mean/],
  ['TGS', /^warning: TGS tests GF/],
  ['EXHL 20H', /^warning: EXHL does not work on display RAM/],
  ['EXA 0FFH', /^warning: RAM ends at 0F3H/],
];

function wave(samples: number[], rate = 7986) {
  const file = new WaveFile();
  file.fromScratch(1, rate, '16', samples);
  return file.toBuffer();
}

describe('the EM73880 assembler', () => {
  for (const [source, message] of PROBLEMS) {
    it(`explains ${source}`, () => {
      const messages = messagesOf(source);
      assert.equal(messages.length, 1, messages.join('\n'));
      assert.match(messages[0], message);
    });
  }

  it('takes either case, names for ports, negative values and inverted masks', () => {
    assert.equal(hexOf(imageOf('buzzer equ p30 / outa buzzer / adda #-1 / cil ~8')), '6f1e6e5f63f7');
  });

  it('lets a branch at the end of a page reach the next', () => {
    assert.equal(hexOf(imageOf('ORG 3FH / SBR 45H').subarray(0x3f)), '05');
  });

  it('keeps later labels in place after a faulty operand', () => {
    assert.equal(messagesOf('ORG 0CH / LDA #1 / entry: SCALL entry').length, 1);
  });

  it('makes variables of reserved cells and of constants used as memory', () => {
    const { symbols } = build('pair EQU 40H / LDHL pair / SECTION ram / ORG 3 / count: DS 4');
    assert.deepEqual(
      symbols.map((symbol) => symbol.kind === 'variable' && [symbol.name, symbol.location, symbol.length]),
      [
        ['pair', locate(RAM, 0x40), 2],
        ['count', locate(RAM, 3), 4],
      ],
    );
  });

  it('is recognised from its mnemonics', () => {
    assert.equal(TestMachine.fromSource(' LDIA #1\n OUTA P27\n STAMI').machine.description.id, 'em73880');
  });

  it('turns any line of its own words into bytes or a diagnostic', () => {
    const mnemonic = fc.constantFrom(...FORMS.map((form) => form.mnemonic), 'ORG', 'DATA', 'PHRASE', 'SECTION', 'DS');
    const word = fc.constantFrom(
      ...'# , , P4 P31 0 3 0FH 1FFFH -1 x $ + ( ) "a.wav" " speech ram ; 1/0 1<<31'.split(' '),
    );
    const line = fc.tuple(fc.constantFrom(' ', 'x: '), mnemonic, fc.array(word, { maxLength: 4 }));
    fc.assert(
      fc.property(fc.array(line, { maxLength: 6 }), (lines) => {
        const { diagnostics } = build(
          lines.map(([label, name, words]) => `${label}${name} ${words.join('')}`).join('\n'),
        );
        for (const { line, message } of diagnostics)
          assert(line <= lines.length && !/undefined|NaN/.test(message), message);
      }),
      fuzz(500),
    );
  });
});

describe('the PHRASE directive', () => {
  const files = { 'a.wav': wave([0, 32767, -32768]) };

  it('aligns and ends each recording, and goes back to the code', () => {
    const { images, symbols } = build('NOP / first: PHRASE "a.wav", 4 / second: PHRASE "a.wav", 4 / RET', files);
    const speech = images.find(({ space }) => space === SPEECH)!.bytes;
    assert.deepEqual(
      [hexOf(images[0].bytes), hexOf(speech.subarray(0, 4)), hexOf(speech.subarray(64))],
      ['564f', '80ff0100', '80ff0100'],
    );
    assert.deepEqual(
      symbols.map(({ value }) => value),
      [0, 64],
    );
  });

  it('resamples to its rate', () => {
    const tenth = {
      'a.wav': wave(
        Array.from({ length: 800 }, () => 0),
        8000,
      ),
    };
    assert.equal(build('PHRASE "a.wav", 0', tenth).images[0].bytes.length, Math.floor(4.6e6 / 64 / 3 / 10) + 1);
  });

  it('explains a wrong rate, a wrong file and a full ROM', () => {
    assert.match(messagesOf('PHRASE "a.wav", 8000', files)[0], /the rate is as for P5: 0 \(24 kHz\), .* 5 \(6 kHz\)/);
    assert.match(messagesOf('PHRASE "a.wav", 4', { 'a.wav': 'text' })[0], /not a WAV file/);
    assert.match(
      messagesOf('SECTION speech / ORG 27FC1H / PHRASE "a.wav", 4', files)[0],
      /there is room for only 0.00 s/,
    );
  });
});
