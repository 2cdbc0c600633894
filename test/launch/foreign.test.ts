import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileHost } from '../../adapter/host/file-host';
import { NODE } from '../../adapter/host/node/system';
import { buildSource } from '../../core/launch/launch';
import { folderWith } from '../support/files';

const SOURCES = [
  ['x86', '\t.text\n\t.globl main\nmain:\n\tpushq %rbp\n\tmovq %rsp, %rbp\n\tcall puts\n\tret\n'],
  ['x86', 'org 100h\nmov dx, msg\nmov ah, 9\nint 21h\nret\nmsg db "Hi$"\n'],
  ['ARM', '.syntax unified\nmain: push {r4, lr}\n mov r0, #1 @ one\n bl delay\n pop {r4, pc}\n'],
  ['the 6502', 'reset: sei\n ldx #$ff\nloop: lda text,x\n sta $0400,x\n dex\n bne loop\n rts\n'],
  ['the Z80', ' ld hl,$4000\n ld b,8\nloop: ld (hl),a\n inc hl\n djnz loop\n ret\n'],
  ['the 68000', ' move.w #$2700,sr\n moveq #7,d0\nloop: clr.l (a0)+\n dbra d0,loop\n'],
  ['MIPS or RISC-V', 'main: addi sp,sp,-16\n li a0,1\n ecall\n ret\n'],
];

const built = (text: string) => buildSource({ program: join(folderWith({ 'a.s': text }), 'a.s') }, new FileHost(NODE));

describe('a source for another CPU', () => {
  it('gets one error, which names the CPU', () => {
    for (const [cpu, text] of SOURCES) {
      const messages = built(text).build.diagnostics.map(({ message }) => message.split(',')[0]);
      assert.deepEqual(messages, [`this looks like assembly for ${cpu}`]);
    }
  });

  it('gets the usual errors once it names a machine', () => {
    assert(built(`; pocket: machine=vms\n${SOURCES[0][1]}`).build.diagnostics.length > 1);
  });

  it('is never one of our own, broken and without its includes', () => {
    const examples = join(__dirname, '../../examples');
    const names = readdirSync(examples, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.s'));
    assert(names.length > 4);
    for (const name of names) {
      const text = readFileSync(join(examples, name), 'utf8').replaceAll('pocket:', '');
      assert(!built(` oops\n${text}`).isForeign, name);
    }
  });
});
