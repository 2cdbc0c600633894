import assert from 'node:assert/strict';
import fc from 'fast-check';
import { KeyReader, type KeyEvent } from '../../../adapter/cli/play/key-reader';
import { fuzz } from '../../support/fuzz';

const words = (events: KeyEvent[]) =>
  events.map((event) =>
    'stroke' in event ? `${event.kind} ${event.stroke.code} ${event.stroke.key}`.trim() : event.kind,
  );
const read = (text: string) => words(new KeyReader().read(text));

describe("a terminal's keys", () => {
  it("reads xterm's as taps", () => {
    assert.deepEqual(read('aZ7,!\r\x7f\x1b[A\x1bOB\x1b[1;2C\x1b[3~\x1bOP\x1b[15~\x03'), [
      ...['KeyA a', 'KeyZ Z', 'Digit7 7', 'Comma ,', 'U+33 !', 'Enter', 'Backspace'].map((key) => `tap ${key}`),
      ...['ArrowUp', 'ArrowDown', 'ArrowRight', 'Delete', 'F1', 'F5'].map((key) => `tap ${key}`),
      'quit',
    ]);
  });

  it("reads kitty's as presses and releases, once the terminal has promised those", () => {
    assert.deepEqual(read('\x1b[?1u\x1b[97u'), ['tap KeyA a']);
    assert.deepEqual(
      read('\x1b[?15u\x1b[97u\x1b[97;1:2u\x1b[97;3:3u\x1b[1;1:3A\x1b[57441;2u\x1b[49:33;2u\x1b[1092::97u'),
      [
        'press KeyA a',
        'repeat KeyA a',
        'release KeyA a',
        'release ArrowUp',
        'press ShiftLeft',
        'press Digit1 !',
        'press KeyA',
      ],
    );
  });

  it("reads the arrows and the other moves of kitty's keypad", () => {
    assert.deepEqual(read('\x1b[?15u\x1b[57417u\x1b[57418u\x1b[57419u\x1b[57420;1:3u\x1b[57426u'), [
      ...['press ArrowLeft', 'press ArrowRight', 'press ArrowUp'],
      ...['release ArrowDown', 'press Delete'],
    ]);
  });

  it('knows Ctrl-C with Caps Lock on and on a Russian keyboard, and leaves shortcuts alone', () => {
    assert.deepEqual(read('\x1b[99;69u\x1b[1089::99;5u\x1b[97;3u\x1b[I\x1b[O'), ['quit', 'quit', 'blur']);
  });

  it('takes ESC for the key only when nothing follows it', () => {
    const reader = new KeyReader();
    assert.deepEqual(words(reader.read('\x1b')), []);
    assert.deepEqual(words(reader.flush()), ['tap Escape']);
  });

  it('reads any input alike however it is cut, and never misses a Ctrl-C', () => {
    const piece = fc.oneof(
      fc.constantFrom('\x1b', '\x1b[', '\x1bO', ';', ':', 'u', '~', '?', '9'.repeat(40)),
      fc.string({ unit: 'binary', maxLength: 2 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
        const reader = new KeyReader();
        const events = words([...pieces, '\x03'].flatMap((each) => reader.read(each)));
        assert.deepEqual(events, read(`${pieces.join('')}\x03`));
        assert.equal(events.at(-1), 'quit');
      }),
      fuzz(500),
    );
  });
});
