import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extracted, listOf } from '../chips/vms/formats/samples';

/** A game that adds 1 to `count` in flash and stops at @saved, again and again if it `repeats`. */
export function visits({
  data = '.org $400\nmagic: .byte 0,0\ncount: .byte 0',
  repeats = false,
  header = '',
  code = '',
  beforeWrite = '',
  afterWrite = '',
} = {}) {
  return `; pocket: machine=vms
visits  = $10
        .org 0
        jmpf start
        .org $100
write:  change $100
        ret
        .org $120
read:   change $120
        ret${header}
        .org $280
start:  clr1 ie,7
        ${code}
        mov #$81,ocr
        clr1 psw,1
        mov #$ff,$6e    ; no battery check
        set1 psw,1
        mov #0,$7d
        mov #>count,$7e
        mov #<count&$80,$7f
again:  call read
        inc $80+(<count&$7f)
        ld $80+(<count&$7f)
        st visits${beforeWrite}
        call write
        nop             ; @saved${afterWrite}
end:    br ${repeats ? 'again' : 'end'}
${data.replace(/^\./gm, '        .')}
`;
}

export interface SaverOptions {
  title?: string;
  /** Goes to 11h in RAM, from an instruction. */
  code?: number;
  /** Goes to 12h in RAM, from a page of data. */
  data?: number;
  /** Lines between the code and the page that it saves in. */
  filler?: string;
  initial?: number;
  /** What follows the count in its page. */
  neighbour?: string;
  repeats?: boolean;
}

/** The same with a title, and builds that can be told apart. It fills the whole page with the count, and then rests. */
export function saver(options: SaverOptions = {}) {
  const { title = 'Saver', code = 1, data = 1, filler = '', initial = 0, neighbour = '', repeats } = options;
  return visits({
    repeats,
    header: `\n .org $200\n .text 48 "${title}"`,
    code: `mov #${code},$11\n mov #<table,trl\n mov #>table,trh\n xor acc\n ldc\n st $12`,
    beforeWrite: '\n mov #$80,0\nfill: st @r0\n inc 0\n bp 0,7,fill',
    afterWrite: '\nwait: dbnz $20,wait\n dbnz $21,wait',
    data: `.cnop 0,128\ntable: .byte ${data}\n${filler}\n.cnop 0,128\ncount: .byte ${initial}\n ${neighbour}\n.cnop 0,128`,
  });
}

export const namesOn = (card: Uint8Array) => listOf(card).entries.map(({ name }) => name);
export const countOn = (card: Uint8Array, name = 'MAIN') => extracted(card, name)[0x402];

/** The contents of the copies in a folder's `.pocket-backups`, oldest first for each file. */
export function backupsIn(folder: string, extension = '') {
  const backups = join(folder, '.pocket-backups');
  const names = existsSync(backups) ? readdirSync(backups).filter((name) => name !== '.gitignore') : [];
  return names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => new Uint8Array(readFileSync(join(backups, name))));
}

/** The content of the copy that a warning names. */
export function namedIn(warnings: string) {
  const path = /^.*warning: .*; the earlier (?:card|file) is in (.*)$/m.exec(warnings)?.[1];
  if (path === undefined) throw new Error(`no backup is named in: ${warnings}`);
  return new Uint8Array(readFileSync(path));
}
