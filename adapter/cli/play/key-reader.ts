// A terminal's input as keys. Most terminals send only presses. Those with kitty's keyboard protocol report releases too.
import { PUNCTUATION } from '../../keys/key-names';
import type { Stroke } from '../../keys/strokes';

export type KeyEvent =
  /** No release will follow a `tap`. */
  | { readonly kind: 'tap' | 'press' | 'repeat' | 'release'; readonly stroke: Stroke }
  /** `blur`: the releases will go to another window. */
  | { readonly kind: 'quit' | 'blur' };

export const ESCAPE = '\x1b';
/** No key's sequence comes near this. */
const MAX_SEQUENCE = 64;
/** What follows ESC: a whole sequence, or the start of one. */
const SEQUENCE = /^[[O]([0-?]*)[ -/]*([@-~])/;
const UNFINISHED = /^([[O][ -?]*)?$/;

const CTRL_C = '\x03';
const [SHIFT, ALT, CTRL, SUPER] = [1, 2, 4, 8];
/** The protocol's flag for releases. */
const EVENT_TYPES = 2;

type Codes = Readonly<Partial<Record<string, string>>>;

const BY_LETTER: Codes = {
  A: 'ArrowUp',
  B: 'ArrowDown',
  C: 'ArrowRight',
  D: 'ArrowLeft',
  F: 'End',
  H: 'Home',
  P: 'F1',
  Q: 'F2',
  R: 'F3',
  S: 'F4',
};
const BEFORE_TILDE: Codes = {
  1: 'Home',
  2: 'Insert',
  3: 'Delete',
  4: 'End',
  5: 'PageUp',
  6: 'PageDown',
  7: 'Home',
  8: 'End',
  ...Object.fromEntries([11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24].map((number, at) => [number, `F${at + 1}`])),
};
const KEYPAD = [...'0123456789', 'Decimal', 'Divide', 'Multiply', 'Subtract', 'Add', 'Enter'];
/** With Num Lock off. They are read as the keys of the same name, as other terminals send them. */
const KEYPAD_MOVES = 'ArrowLeft ArrowRight ArrowUp ArrowDown PageUp PageDown Home End Insert Delete'.split(' ');
/** kitty numbers the keys that have no character from 57344 on. */
const BY_CODE_POINT: Codes = {
  8: 'Backspace',
  9: 'Tab',
  10: 'Enter',
  13: 'Enter',
  27: 'Escape',
  32: 'Space',
  127: 'Backspace',
  57358: 'CapsLock',
  57362: 'Pause',
  ...Object.fromEntries(KEYPAD.map((name, at) => [57399 + at, `Numpad${name}`])),
  ...Object.fromEntries(KEYPAD_MOVES.map((name, at) => [57417 + at, name])),
  57441: 'ShiftLeft',
  57442: 'ControlLeft',
  57447: 'ShiftRight',
  57448: 'ControlRight',
  ...Object.fromEntries(Object.entries(PUNCTUATION).map(([code, symbol]) => [symbol.charCodeAt(0), code])),
};

export class KeyReader {
  /** Whether the terminal has said that it will report releases. */
  hasReleases = false;
  private unfinished = '';

  read(input: string): KeyEvent[] {
    const text = this.unfinished + input;
    const events: (KeyEvent | undefined)[] = [];
    this.unfinished = '';
    for (let at = 0; at < text.length;) {
      const character = text[at++];
      const rest = character === ESCAPE ? text.slice(at, at + MAX_SEQUENCE) : undefined;
      const sequence = rest === undefined ? null : SEQUENCE.exec(rest);
      if (sequence) {
        events.push(this.eventOf(sequence[1], sequence[2]));
        at += sequence[0].length;
      } else if (rest !== undefined && rest.length < MAX_SEQUENCE && UNFINISHED.test(rest)) {
        this.unfinished = ESCAPE + rest;
        break;
      } else events.push(character === CTRL_C ? { kind: 'quit' } : tapOf(character));
    }
    return events.filter((event) => event !== undefined);
  }

  /** Nothing more has come for a while, so a lone ESC was the key itself. */
  flush(): KeyEvent[] {
    const events = this.unfinished === ESCAPE ? [tapOf(ESCAPE)] : [];
    this.unfinished = '';
    return events;
  }

  /** The parameters are `key:shifted:base;modifiers:event`, where `base` is the same key on a US keyboard. */
  private eventOf(parameters: string, final: string): KeyEvent | undefined {
    if (final === 'O') return { kind: 'blur' };
    if (parameters.startsWith('?')) {
      if (final === 'u') this.hasReleases = (Number(parameters.slice(1)) & EVENT_TYPES) !== 0;
      return undefined;
    }
    const [[plain, shifted, base], [modifiers, event] = []] = parameters
      .split(';')
      .map((part) => part.split(':').map(Number));
    const held = (modifiers || 1) - 1;
    const code = final === 'u' ? codeOf(base || plain) : final === '~' ? BEFORE_TILDE[plain] : BY_LETTER[final];
    const kind = event === 3 ? 'release' : !this.hasReleases ? 'tap' : event === 2 ? 'repeat' : 'press';
    if (code === undefined || (held & (ALT | SUPER) && kind !== 'release')) return undefined;
    if (held & CTRL && kind !== 'release' && (code === 'KeyC' || plain === 'c'.charCodeAt(0))) return { kind: 'quit' };
    const shiftKey = (held & SHIFT) !== 0;
    return { kind, stroke: { code, key: final === 'u' ? symbolOf((shiftKey && shifted) || plain) : '', shiftKey } };
  }
}

function tapOf(character: string): KeyEvent {
  const point = character.charCodeAt(0);
  return { kind: 'tap', stroke: { code: codeOf(point), key: symbolOf(point), shiftKey: false } };
}

/** As `KeyboardEvent.code`, on a US keyboard. Any other character stands for its own key. */
function codeOf(point: number): string {
  const symbol = symbolOf(point);
  if (/\d/.test(symbol)) return `Digit${symbol}`;
  return /[a-z]/i.test(symbol) ? `Key${symbol.toUpperCase()}` : (BY_CODE_POINT[point] ?? `U+${point}`);
}

function symbolOf(point: number): string {
  return point > 0x20 && point < 0x7f ? String.fromCharCode(point) : '';
}
