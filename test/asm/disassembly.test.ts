import assert from 'node:assert/strict';
import { join } from 'node:path';
import fc from 'fast-check';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import type { CodeDataLog } from '../../core/asm/disassembly/code-finder';
import { editedLines, updateSource } from '../../core/asm/disassembly/update';
import { buildSource } from '../../core/launch/launch';
import { localTime } from '../../core/machine/calendar';
import { folderWith } from '../support/files';
import { fuzz } from '../support/fuzz';

const host = new FileHost(NODE);
const FORMATS: Record<string, string> = { vms: 'a.vms', 'pc-e500': 'a.obj', em73880: 'a.bin', sm5m2: 'a.bin' };

function built(machine: string, text: string) {
  const { definition, build } = buildSource({ program: join(folderWith({ 'a.s': text }), 'a.s'), machine }, host);
  const problems = build.diagnostics.map(({ line, message }) => `${line}: ${message}`);
  const file = () => [...definition.outputs[0].write(build, FORMATS[machine], localTime(new Date(0))).values()][0];
  return { definition, build, problems, file };
}

/** The disassembly of a program whose lines are parted by `|`, once it is seen to build back with no warning. */
function disassembled(machine: string, program: string, log?: CodeDataLog) {
  const original = built(machine, program.replaceAll('|', '\n'));
  assert.deepEqual(original.problems, []);
  const text = original.definition.disassemble({ path: FORMATS[machine], bytes: original.file() }, host, log);
  const again = built(machine, text);
  assert.deepEqual(again.problems, [], text);
  assert.deepEqual(again.file(), original.file());
  return text;
}

/** With no addresses, anchors or blank lines, and with `|` between lines. */
const brief = (text: string) =>
  text
    .split('\n')
    .map((line) =>
      line
        .replace(/ ; [\dA-F]{4,5}\b/, '')
        .replace(/\s+/g, ' ')
        .trim(),
    )
    .filter((line) => line !== '' && !line.startsWith('.anchor'))
    .join(' | ');

function holds(text: string, ...parts: string[]) {
  for (const part of parts) assert.ok(brief(text).includes(part), `${part}\n${text}`);
}

const game = (code: string) => ` jmpf start | .org $480 | start: ${code}`;
const vms = (code: string, log?: CodeDataLog) => disassembled('vms', game(code), log);
/** The CPU goes to 490h, by arithmetic that is not followed. */
const HIDDEN = 'mov #$6f,acc | xor #$ff | push acc | mov #4,acc | push acc | ret | .byte 1,2,3,4,5';

describe('finding code', () => {
  it('follows a table of jumps', () => {
    const text = vms(`ld $10 | add #<table | push acc | mov #>table,acc | addc #0 | push acc | ret
      table: jmpf one | jmpf two | one: mov #3,$10 | br start | two: mov #0,$10 | br start`);
    holds(
      text,
      'ram_10 = $10',
      'add #<table_048E',
      'mov #>table_048E,ACC',
      'table_048E: | jmpf sub_0494 | jmpf sub_0499',
    );
    holds(text, 'sub_0499: | mov #$00,ram_10 | br start');
  });

  it('follows a table of addresses through the routine that reads it, in either order of bytes', () => {
    const dispatch = (pushes: string) => `mov #<table,trl | mov #>table,trh | ld $10 | call go | br start
      go: add acc | st b | ldc | xch b | inc acc | ldc | ${pushes} | ret | one: ret | two: inc $11 | ret`;
    holds(
      vms(`${dispatch('push b | push acc')} | table: .word one,two | .byte 255,255`),
      '.word sub_049B | .word sub_049C | data_',
    );
    holds(
      vms(`${dispatch('push acc | push b')} | table: .byte >one,<one,>two,<two`),
      '.byte >sub_049C,<sub_049C',
      'inc ram_11',
    );
  });

  it('follows an address that is kept in RAM, and a return address that is made by hand', () => {
    const text = vms(`mov #<task,$20 | mov #>task,$22 | again: mov #<back,acc | push acc | mov #>back,acc | push acc
      push $20 | push $22 | ret | back: br again | task: inc $30 | ret`);
    holds(text, 'mov #<sub_0497,ram_20 | mov #>sub_0497,ram_22', 'loc_0495: | br loc_0486', 'inc ram_30');
  });

  it('takes what follows a call for data if the routine reads it', () => {
    holds(vms('call show | .byte "HELLO",0 | show: pop trh | pop trl | ldc | stay: br stay'), '.byte "HELLO",$00');
  });

  it('leaves nothing that ran as data, and nothing that was only read as code', () => {
    const program = `${HIDDEN} | inc $10 | call start | .byte $63,$00`;
    assert.doesNotMatch(vms(program), /inc/);
    const text = vms(program, { executed: new Set([0x492]), read: new Set([0x496]) });
    holds(
      text,
      'nothing that was found leads to it. | sub_0492: | inc ram_10 | call start | data_0496: | .byte $63,$00',
    );
  });

  it('keeps and marks a jump into the middle of an instruction', () => {
    holds(
      vms('bz odd+1 | odd: mov #$a0,$10 | ret'),
      'bz loc_0482+1 goes into the middle',
      'loc_0482: | mov #$A0,ram_10',
    );
  });

  it('follows the SC62015’s tables and pushed addresses', () => {
    const text = disassembled(
      'pc-e500',
      ` org $be000 | pre_on | mv x,back | pushs x | mv x,table | add x,a | mv y,[x] | jp y
      back: mv x,words | callf $fffe8 | mv [count],a | mv [$bd000],a | retf | one: mv (16),1 | retf | two: retf
      table: dp one,two | words: db 'Game over' | count: db 0`,
    );
    holds(text, 'MV X,loc_BE010', 'DP sub_BE021 | DP sub_BE026', "text_BE02D: | DB 'Game over'", 'MV (ram_10),$01');
    holds(text, 'MV [data_BE036],A | MV [ram_BD000],A', 'Uses: ROM IOCS');
  });
});

describe('naming', () => {
  it('names data, texts and pointers into RAM, and says who calls a routine and what it uses', () => {
    const text = vms(`mov #<words,trl | mov #>words,trh | call show | br start
      show: ldc | mov #$40,0 | st @r0 | mov #0,t1cnt | st $180 | ret | words: .byte "Game over",0`);
    holds(
      text,
      'mov #<text_0495,TRL | mov #>text_0495,TRH',
      'text_0495: | .byte "Game over",$00',
      'mov #ram_40,ram_00',
    );
    holds(text, '; Called by: start | ; Uses: LCD, Timer 1 | sub_048A:');
  });

  it('names the RAM and tables that the 4-bit chips address a nibble at a time', () => {
    const elan = ` lbr main | org 20H | main: ldh #4 | ldl #2 | stam | ldia #3 | stadpl | ldia #2 | stadpm | ldia #0 | stadph
      ldax | sta 50H | lbr main | org 1023H | data 5`;
    holds(disassembled('em73880', elan), 'LDH #ram_42>>4&15 | LDL #ram_42&15', 'LDIA #data_1023>>8&15', 'STA ram_50');
    holds(
      disassembled('sm5m2', 'main: lbmx 2 | lblx 5 | exc 0 | tr main'),
      'ram_25 EQU 25H',
      'LBMX ram_25>>4&15 | LBLX ram_25&15',
    );
  });

  it('warns once when an edit moves what a bare number may point at, and not otherwise', () => {
    const longer = (text: string) => built('vms', text.replace('start:', 'start: nop')).problems;
    const [warning, ...rest] = longer(vms(`${HIDDEN} | inc $10 | ret | .byte 7`, { executed: new Set([0x492]) }));
    assert.match(warning, /moved this from 048Dh to 048Eh, and a bare number may still point at it.*remove 1 byte/);
    assert.deepEqual(rest, []);
    assert.deepEqual(longer(vms('mov #<table,trl | mov #>table,trh | ldc | br start | table: .byte 1,2')), []);
  });
});

describe('updating a source', () => {
  function updated(machine: string, text: string, executed: number[]) {
    const { build, file } = built(machine, text);
    const { edits, warnings } = updateSource(build, new Set(executed));
    const next = editedLines(build.sources.main, edits.get(build.sources.main) ?? []).join('\n');
    assert.deepEqual(built(machine, next).file(), file());
    return { next, warnings };
  }

  it('keeps names, comments and edits, and uses those names in the new lines', () => {
    const text = vms(`inc $10 | ${HIDDEN} | inc $10 | dec $11 | call start | ret | .byte 9,9`)
      .replaceAll('ram_10', 'score')
      .replace('start:', 'start: nop ; mine')
      .replace(/; 048F/, '$& what is this?');
    const { next } = updated('vms', text, [0x495]);
    holds(next, 'score = $10 | ram_11 = $11', 'nop ; mine', '; what is this? | .byte $01,$02,$03,$04,$05 |');
    holds(next, 'sub_0495: | inc score | dec ram_11 | call start | ret | .byte $09,$09');
    assert.equal(updated('vms', next, [0x495]).next, next);
  });

  it('keeps a label that turns out to be inside an instruction', () => {
    const text = ' mov #<odd,acc\n ret\n .byte $22\nodd:\n .anchor 5\n .byte 1,2,$a0\n';
    holds(updated('vms', text, [4]).next, 'mov #$02,ram_01 | odd = *-2 | ret');
  });

  it('leaves a line that has a name in it, and says so', () => {
    const text = 'CODE = $a0\n nop\n .byte CODE\n';
    assert.deepEqual(updated('vms', text, [1]), {
      next: text,
      warnings: ['a.s:3 has run, but stays data, since it is not a plain list of bytes'],
    });
  });

  for (const machine of Object.keys(FORMATS)) {
    it(`keeps the bytes of any ${machine} program, whatever has run`, () => {
      const start = machine === 'pc-e500' ? 0xbe000 : 0;
      const offsets = fc.array(
        fc.nat(699).map((offset) => start + offset),
        { maxLength: 6 },
      );
      const property = fc.property(
        fc.uint8Array({ minLength: 700, maxLength: 700 }),
        offsets,
        offsets,
        (bytes, first, later) => {
          const lines = Array.from(bytes, (byte) => ` db ${byte}`);
          const { definition, file } = built(machine, [start ? ` org ${start}` : '', ...lines].join('\n'));
          const text = definition.disassemble({ path: FORMATS[machine], bytes: file() }, host, {
            executed: new Set(first),
          });
          assert.deepEqual(built(machine, text).file(), file());
          updated(machine, text, later);
        },
      );
      fc.assert(property, fuzz(15));
    });
  }
});
