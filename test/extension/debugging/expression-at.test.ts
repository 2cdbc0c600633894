import assert from 'node:assert/strict';
import { expressionAt } from '../../../extension/debugging/expression-at';

/** `|` stands just before the character that the pointer is on. */
function hovered(marked: string) {
  const line = marked.replace('|', '');
  const found = expressionAt(line, marked.indexOf('|'));
  return found && line.slice(found.start, found.end);
}

describe('the expression under the pointer', () => {
  const cases = [
    ['  mov #%01|01,acc', '%0101'],
    ['  mov #$1|F,acc', '$1F'],
    ['  mov #0F|FH,acc', '0FFH'],
    ['  mov #|lives,acc', 'lives'],
    ['  ld sc|ore+1', 'score'],
    ['  ld size%|10', '10'],
    ['  br .lo|op', '.loop'],
    ['  call keys!sc|an', 'keys!scan'],
    ['  st @|R2', '@R2'],
    ["  .byte ';', co|unt", 'count'],
    ['  ld a ; the sc|ore', undefined],
    ['  .text "sc|ore"', undefined],
    ['  mov a|,b', undefined],
  ];
  for (const [marked, expected] of cases) {
    it(`is ${expected ?? 'nothing'} in ${marked!.trim()}`, () => assert.equal(hovered(marked!), expected));
  }
});
