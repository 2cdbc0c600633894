export const PUNCTUATION = {
  Backquote: '`',
  Backslash: '\\',
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Equal: '=',
  Minus: '-',
  Period: '.',
  Quote: "'",
  Semicolon: ';',
  Slash: '/',
};

const NAMES: Partial<Record<string, string>> = {
  ...PUNCTUATION,
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  Escape: 'Esc',
  NumpadAdd: 'Num +',
  NumpadSubtract: 'Num -',
  NumpadMultiply: 'Num *',
  NumpadDivide: 'Num /',
  NumpadDecimal: 'Num .',
};

/** What is printed on the key with this `KeyboardEvent.code`, on a US keyboard. */
export function keyName(code: string): string {
  return (
    NAMES[code] ??
    code
      .replace(/^(Key|Digit)|(Left|Right)$/g, '')
      .replace(/^Numpad/, 'Num ')
      .replace('Control', 'Ctrl')
  );
}
