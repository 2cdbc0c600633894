import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { built, bytesIn, clean, DIALECTS, expectMessage, messagesOf } from './dialects';

const CASES: Record<string, Record<number, RegExp>> = {
  colon: { 4: /whole program e500asm.* line 6 gives 30 80 10 in place of 80 10.*needs a colon/ },
  cut: { 4: /internal memory.*write \[score\]/, 5: /cut to 08h/, 6: /cut to 34h/ },
  em73880: { 7: /decimal number 11/, 8: /swapped/, 9: /variable.*address of code/, 12: /skipped/, 15: /label.*'RTI'/ },
  pointer: { 6: /pointer @R0/ },
  rept: { 4: /cut to 2Ch/, 6: /whole program sega.* line 4 .*'.rept'/ },
  vms: {
    4: /lies inside 'score'/,
    5: /comment/,
    7: /label.*'.org \$280'/,
    8: /bit number.*'ACC'/,
    9: /label.*'.align 2'/,
    10: /label.*lacks its operands/,
    13: /label.*'else'/,
    17: /variable.*address of code/,
    19: /remainder/,
    21: /dropped/,
  },
};

/** The source after the first fix of its one warning. */
function fixed(source: string[], options: object) {
  const build = built(source, options);
  assert.deepEqual(
    build.diagnostics.map(({ severity }) => severity),
    ['warning'],
    messagesOf(build).join('\n'),
  );
  const { line, column, length, text } = build.diagnostics[0].fixes![0];
  const result = source.with(
    line - 1,
    source[line - 1].slice(0, column - 1) + text + source[line - 1].slice(column - 1 + length),
  );
  clean(result, options);
  return result[line - 1].trim();
}

describe('slips', () => {
  for (const [name, expected] of Object.entries(CASES)) {
    it(`in ${name}.s each get a warning`, () => {
      const { diagnostics } = built(readFileSync(join(__dirname, `cases/mistakes/${name}.s`), 'utf8'));
      assert.deepEqual(
        diagnostics.map(({ line, severity }) => `${line} ${severity}`).sort(),
        Object.keys(expected)
          .map((line) => `${line} warning`)
          .sort(),
      );
      for (const { line, message } of diagnostics) assert.match(message, expected[line]);
    });
  }

  for (const { use, jump, equ, ...options } of DIALECTS) {
    it(`are found in ${options.dialect}`, () => {
      const warns = (source: string[], pattern: RegExp) => expectMessage(source, options, pattern);
      const [using, jumping] = [use, jump].map((each) => (name: string) => ` ${each.replace('%', name)}`);
      warns([' .var n', jumping('n')], /^2: warning: 'n' is a variable/);
      warns([' .enum S OFF, ON', using('ON')], /^2: warning: 'ON' is a value of S/);
      warns(['top: nop', using('top')], /^2: warning: 'top' is a label/);
      warns([' .if 0', ' elseif 1', ' nop', ' .endif'], /^2: warning: .*'.elif'/);
      warns([' nop', ' end', '; a comment', '', ' nop'], /^5: warning: .*dropped/);
      warns([' .var n', using('n+1')], /^2: warning: this reaches 2 \w+ into 'n', which has 1/);
      warns([' db 0011'], /^1: warning: 0011 is taken for/);
      warns([' db 1 -1'], /^1: warning: .*subtraction/);
      warns(['nop:'], /^1: warning: .*drop the colon/);
      const word = `score${equ} 16 ; pocket: u16`;
      warns([word, `lives${equ} 17`, using('lives')], /^2: warning: 'lives', at 11h, lies inside 'score'/);
      clean([word, `low_byte${equ} 16`, `high_byte${equ} score+1`, using('low_byte'), using('high_byte')], options);
      clean([' db 1 - 1, 10, 0001', ' end', 'That is all, folks.'], options);
    });
  }

  const [vms, xasm, e500asm, em] = ['waterbear', 'xasm', 'e500asm', 'em73880'].map((name) => {
    const { machine, dialect } = DIALECTS.find((each) => each.dialect === name)!;
    return { machine, dialect };
  });
  const FIXES: [options: object, source: string[], line: string][] = [
    [vms, [' .org$280'], '.org $280'],
    [vms, [' ifd x', ' .else', ' endc'], 'else'],
    [vms, [' ifeq 0', ' .else', ' endc'], 'else'],
    [vms, ['f:', ' .spare', ' nop'], '.spare:'],
    [vms, ['#define LIVES 3'], 'LIVES = 3'],
    [vms, [' push ac'], 'push ACC'],
    [vms, [' .byte %11110000 %00001111'], '.byte %11110000, %00001111'],
    [vms, ['x = 1', ' .byte <x >x'], '.byte <x, >x'],
    [vms, [' .var n', 'STEP = 2', ' add STEP'], 'add #STEP'],
    [vms, [' .var n', ' mov #n,3'], 'mov #3,n'],
    [vms, ['lives = 0', ' inc lives', ' mov #$20,0', ' st @r0'], '.var lives'],
    [xasm, ['pre_on:'], 'pre_on'],
    [xasm, [' org $be000', ' mv (n),a', 'n: db 0'], 'mv [n],a'],
    [xasm, [' .var n', ' pre_on', ' mv [n],a'], 'mv (n),a'],
    [xasm, [' .var n', ' mv (n),a'], 'mv (#n),a'],
    [e500asm, [' db &0F &10'], 'db &0F, &10'],
    [em, [' .var v', ' SET 2,v'], 'SET v,2'],
    [em, [' .var v', ' STD #v,5'], 'STD #5,v'],
    [vms, ['READY = 2', ' or #1 < READY'], 'or #1 << READY'],
    [vms, ['flags = 3', 'READY = 1', ' inc flags', ' dec flags', ' set1 READY,flags'], 'set1 flags,READY'],
    [vms, [' .if 1', ' .else:', ' .endif'], '.else'],
    [em, ['RETI'], 'RTI'],
    [em, [' if 0', ' else if 1', ' endif'], '.elif 1'],
  ];
  for (const [options, source, line] of FIXES) {
    it(`offer '${line}' for '${source.join(' /').trim()}'`, () => assert.equal(fixed(source, options), line));
  }

  it('include an instruction that is missing, and a bit that is used as an address', () => {
    expectMessage(['n = 16', '  #3,n'], vms, /taken for a comment; if these are operands/);
    expectMessage(['READY = 2', ' set1 16,READY', ' ld READY'], vms, /'READY' is a bit number/);
    expectMessage([' .rept 2, i', ' mv ba,i', ' db i', ' .endr'], xasm, /^2: warning: 'i' is taken for the register/);
    expectMessage([' LDA P8'], em, /'P8' is a port number/);
  });

  it('are not seen in what is meant', () => {
    clean(
      ['# include the header', ' #ret', '#----', 'f:', ' ifd x', ' br .on', ' endc', '.on', '.Check_Up', ' ret'],
      vms,
    );
    clean(['r0 = 0', 'buffer = 16', ' mov #buffer,r0', ' inc 0', ' st @r0', ' st buffer', ' .byte 7 %4'], vms);
    clean([' org $be000', 'top: mv a,top&255', ' mv a,top/256', ' dw top', ' mv a,-1', ' jp top'], xasm);
    clean(['reset', 'on_timer', ' NOP', ' section speech', ' db 0010, 0025'], em);
  });

  it('name the line that decided the dialect only if another line depends on it', () => {
    const machine = 'vms';
    expectMessage(
      [' .byte 1|2&0', ' ifd x', ' endc'],
      { machine },
      /^2: warning: .*aslc86k.* line 1 gives 01 in place of 00/,
    );
    clean([' rept 2', ' nop', ' endm', 'top: jmpf top', ' .word *'], { machine });
    clean(['; pocket: dialect=sega', ' .byte 1|2&0', ' rept 1', ' endm'], { machine });
  });

  it('keep an e500asm source that only .align shows to be one', () => {
    const machine = 'pc-e500';
    assert.deepEqual(bytesIn(clean([' db "A"', ' .align 2'], { machine })), [65, 0]);
    expectMessage([' mv a,(16)', ' .align 2'], { machine }, /^2: warning: the program is built as xasm/);
  });
});
