// Melody steps by name: `sol`, `G5`, `F#6*3`, `rest/2`, `stop`.
import { fail, type Scanner } from '../../../asm/scanner';
import type { Token } from '../../../asm/source';
import { HIGHEST_NOTE, LONG, LOWEST_NOTE, REST, STOP, UPPER_OCTAVE } from '../devices/melody';
import { MELODY, SPACES } from '../spaces';

const WORD = /[a-z][\w#]*/iy;
const COUNT = /\d+/y;
const NOTE = /^(do|re|mi|fa|sol|la|si|[a-g])([#b]?)(\d?)$/;

const SCALE = ['C', 'C#', 'D', 'D#', 'E', 'F', 'F#', 'G', 'G#', 'A', 'A#', 'B'];
const LETTERS: Partial<Record<string, string>> = { do: 'C', re: 'D', mi: 'E', fa: 'F', sol: 'G', la: 'A', si: 'B' };
/** In semitones from C0. Each of the chip's two octaves runs from a C sharp up to a C. */
const C6 = 72;
const C7 = 84;

/** Reads one note with its length, and returns its steps. The length is 125 ms, times `*n`, halved by `/2`. */
export function readNote(scanner: Scanner): { token: Token; steps: number[] } {
  const name = scanner.match(WORD) ?? scanner.expected('a note, such as sol or G5');
  if (name.text.toLowerCase() === 'stop') return { token: name, steps: [STOP] };
  const pitch = pitchOf(name);
  const count = scanner.accept('*') ? Number((scanner.match(COUNT) ?? scanner.expected('a count')).text) : 1;
  const isHalved = scanner.accept('/');
  if (isHalved) scanner.expect('2');
  const token = scanner.since(name.start);
  const { size } = SPACES[MELODY];
  if (count < 1 || count > size) fail(token, `a note's count goes from 1 to ${size}`);
  const halves = isHalved ? count : 2 * count;
  return { token, steps: [...Array<number>(halves >> 1).fill(pitch | LONG), ...(halves & 1 ? [pitch] : [])] };
}

/** The note that `readNote` turns into exactly this step, if there is one. */
export function stepText(step: number): string | undefined {
  const code = step & 15;
  const length = step & LONG ? '' : '/2';
  if (step === STOP) return 'stop';
  if ((step & ~LONG) === REST) return `rest${length}`;
  if (code < HIGHEST_NOTE || code > LOWEST_NOTE) return undefined;
  const semitone = (step & UPPER_OCTAVE ? C7 : C6) - (code - HIGHEST_NOTE);
  return `${SCALE[semitone % 12]}${Math.floor(semitone / 12)}${length}`;
}

function pitchOf(name: Token): number {
  const text = name.text.toLowerCase();
  if (text === 'rest') return REST;
  const [, base, accidental, octave] =
    NOTE.exec(text) ??
    fail(name, `'${name.text}' is not a note; write one such as sol, G5, F#6 or Bb5, or rest or stop`);
  const degree = SCALE.indexOf(LETTERS[base] ?? base.toUpperCase()) + (accidental === '#' ? 1 : accidental ? -1 : 0);
  const belowTop = octave === '' ? 12 + ((24 - degree) % 12) : C7 - (12 * Number(octave) + degree);
  if (belowTop < 0 || belowTop >= 24) fail(name, `the chip cannot play ${name.text}: its notes go from C#5 to C7`);
  return (belowTop < 12 ? UPPER_OCTAVE : 0) | (HIGHEST_NOTE + (belowTop % 12));
}
