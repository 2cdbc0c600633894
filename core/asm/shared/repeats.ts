// `.rept`, with its counter and the local labels of each turn.
import type { Assembly } from '../assembly';
import type { Expression } from '../expression';
import { MAX_REPEATS } from '../limits';
import { fail, type Scanner } from '../scanner';
import { SeenPlaces, spanOf, type Origin, type SourceLine, type Token } from '../source';
import type { Definition } from '../symbols';
import { isMnemonic, sharedWordsOn } from './words';

const COUNTER = /[a-z_]\w*/iy;
const LONGEST_INSTRUCTION = 200;
const NO_SCOPES: readonly string[] = [];

interface Repeat {
  readonly word: Token;
  readonly body: readonly SourceLine[];
  readonly count: number;
  readonly counter: Definition | undefined;
}

interface Turn {
  readonly repeat: Repeat;
  readonly index: number;
  /** What goes before the keys of its local labels. */
  readonly scope: string;
}

export class Repeats {
  private readonly turns = new Map<Origin, Turn>();
  private readonly seen = new SeenPlaces();

  constructor(private readonly assembly: Assembly) {}

  read(scanner: Scanner, word: Token): void {
    const { assembly } = this;
    // The lines are taken even if the operands are wrong, so that `.endr` gets no error of its own.
    const operands = assembly.report.attempt(() => this.operands(scanner));
    scanner.at = scanner.text.length;
    let depth = 1;
    const { body, end } = assembly.input.takeUntil(word, '.endr', ({ line }) => {
      const words = sharedWordsOn(assembly, line);
      const name = words?.word.text.toLowerCase();
      if (name === '.rept') depth++;
      if (name === '.endr' && --depth === 0 && words?.label)
        assembly.report.add('error', words.label, "'.endr' needs a line to itself");
      return depth === 0;
    });
    assembly.block(word.line, end);
    if (operands?.counter) this.checkNotRegister(operands.counter.token, body);
    if (operands && body.length > 0) this.enter({ word, body, ...operands }, 0);
  }

  /** The turn's number, if the name is the counter of a `.rept` in whose lines it is written. */
  counted(name: Token): Expression | undefined {
    if (this.turns.size === 0) return undefined;
    for (const { repeat, index } of this.turnsAround(name.line)) {
      const { counter, body } = repeat;
      if (counter?.token.text.toLowerCase() !== name.text.toLowerCase()) continue;
      // A macro that is called from those lines has its own meaning for the name, unless it was passed to it.
      const { file, line } = spanOf(name);
      const isInBody = file === body[0].file.path && line >= body[0].number && line < body[0].number + body.length;
      if (!isInBody && name.line.origin?.call !== repeat.word) continue;
      if (index === 0) this.assembly.symbols.references.push({ token: name, keys: [], target: counter });
      return { line: name.line, start: name.start, end: name.end, kind: 'number', value: index };
    }
    return undefined;
  }

  /** For a local label: the scopes of the turns that the current line is in, innermost first. */
  scopesOf(name: string): readonly string[] {
    if (this.turns.size === 0 || !name.startsWith('.')) return NO_SCOPES;
    return this.turnsAround(this.assembly.input.current).map(({ scope }) => scope);
  }

  /** An operand that is a register's name alone is that register, as `i` is in the SC62015's `mv a,i`. */
  private checkNotRegister({ text }: Token, body: readonly SourceLine[]): void {
    const { assembly } = this;
    if (!assembly.job.language.reservedWords?.includes(text.toUpperCase())) return;
    const use = new RegExp(String.raw`^((?:\s*\w+:)?\s*(\w+)\s(?:[^;,]*,)?\s*)${text}\s*(?:[,;]|$)`, 'i');
    for (const line of body) {
      const [, lead = '', operation = ''] = use.exec(line.text.slice(0, LONGEST_INSTRUCTION)) ?? [];
      if (!isMnemonic(assembly, operation)) continue;
      const at = { line, start: lead.length, end: lead.length + text.length };
      assembly.report.warn(
        at,
        `'${text}' is taken for the register, and not for the counter of the '.rept'; give the counter another name`,
      );
    }
  }

  private turnsAround(line: SourceLine | undefined): Turn[] {
    const turns: Turn[] = [];
    for (let origin = line?.origin; origin; origin = origin.call.line.origin) {
      const turn = this.turns.get(origin);
      if (turn) turns.push(turn);
    }
    return turns;
  }

  private operands(scanner: Scanner): Pick<Repeat, 'count' | 'counter'> {
    const { assembly } = this;
    const operand = assembly.expression(scanner);
    const token = scanner.accept(',')
      ? (scanner.match(COUNTER) ?? scanner.expected('a name for the counter'))
      : undefined;
    scanner.expectEnd();
    const count = assembly.valueNow(operand);
    if (count < 0 || count > MAX_REPEATS) fail(operand, `a count goes from 0 to ${MAX_REPEATS}, and this is ${count}`);
    const counter: Definition | undefined = token && {
      kind: 'parameter',
      name: `.rept.${token.text}`,
      token,
      value: 0,
    };
    if (counter && this.seen.isNew(counter.token)) assembly.symbols.definitions.push(counter);
    return { count, counter };
  }

  private enter(repeat: Repeat, index: number): void {
    if (index === repeat.count) return;
    const { input, budget } = this.assembly;
    budget.spend(repeat.word, 1);
    const origin = input.enterRepeat(repeat.word, repeat.body, () => this.enter(repeat, index + 1));
    this.turns.set(origin, { repeat, index, scope: `#${this.turns.size + 1}` });
  }
}
