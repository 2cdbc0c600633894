import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './files';

/** A game on the library, whose every sixteenth frame is late. */
export const LATE_GAME = readFileSync(join(ROOT, 'test/e2e/fixtures/late/main.s'), 'utf8');
/** By the manual: MOV 2, then ten times (MOV 2, 256 DBNZs of 2, DBNZ 2), and RET 2. */
export const PONDER_CYCLES = 2 + 10 * (2 + 512 + 2) + 2;
