const NAMES: Partial<Record<string, string>> = {
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  Backquote: '`',
  Backslash: '\\',
  BracketLeft: '[',
  BracketRight: ']',
  Comma: ',',
  Equal: '=',
  Escape: 'Esc',
  Minus: '-',
  Period: '.',
  Quote: "'",
  Semicolon: ';',
  Slash: '/',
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
