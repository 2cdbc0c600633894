// Names of the wrong kind for their operand.
import { hex, plural } from '../../machine/format';
import { cellName } from '../../machine/value-types';
import type { Assembly } from '../assembly';
import { baseOf, type Expression } from '../expression';
import { textOf } from '../scanner';
import { isAllocated, type Definition, type Reference } from '../symbols';

type Target = NonNullable<Reference['target']>;

/** Once the program is encoded. `hasAllocated` says whether it has any `.var`. */
export function checkOperands(assembly: Assembly, hasAllocated: boolean): void {
  const { bits, swapped } = checkBitsAndPorts(assembly);
  for (const { expression } of assembly.uses.ram) {
    const target = baseOf(expression);
    const what = target && !swapped.has(expression) ? notAnAddress(assembly, target, bits.has(target)) : undefined;
    if (what) warnOfAddress(assembly, expression, `is ${what}, but`);
  }
  checkJumps(assembly);
  checkStores(assembly);
  checkComparisons(assembly);
  if (!hasAllocated) return;
  checkLostMarks(assembly);
  checkReach(assembly);
}

function isVariable({ job }: Assembly, target: Target | undefined): boolean {
  if (!target || !('kind' in target)) return false;
  const { kind, length, space = job.language.ram.space } = target;
  return kind === 'variable' || (kind === 'constant' && length !== undefined && space === job.language.ram.space);
}

/** Returns the names that are bit numbers, and the addresses that it has found to be swapped with one. */
function checkBitsAndPorts(assembly: Assembly): { bits: Set<Target | undefined>; swapped: Set<Expression> } {
  const { uses, report } = assembly;
  const found = { bits: new Set<Target | undefined>(), swapped: new Set<Expression>() };
  const timesAddressed = new Map<Target | undefined, number>();
  for (const target of uses.numbers.length > 0 ? uses.ram.map(({ expression }) => baseOf(expression)) : [])
    timesAddressed.set(target, (timesAddressed.get(target) ?? 0) + 1);
  // A constant that is used both ways is the bit, unless the operand before it looks more like one.
  const isLessOfABit = (target: Target, before: Expression): boolean => {
    const other = baseOf(before);
    const value =
      before.kind === 'number'
        ? before.value
        : other && 'kind' in other && other.kind === 'constant'
          ? other.value
          : undefined;
    return (
      value !== undefined &&
      value < 8 &&
      (timesAddressed.get(target) ?? 0) > (other ? (timesAddressed.get(other) ?? 0) : 0)
    );
  };
  for (const { role, expression, before } of uses.numbers) {
    const target = baseOf(expression);
    if (!target || !('kind' in target)) continue;
    if (target.kind !== 'variable' && target.kind !== 'label' && !(before && isLessOfABit(target, before))) {
      if (role === 'bit' && expression.kind === 'symbol') found.bits.add(target);
      continue;
    }
    const what = target.kind === 'label' ? 'a label' : 'a variable';
    const taken = `'${textOf(expression)}' is ${what}, but its address is taken for the ${role} number ${target.value}`;
    if (!before || (baseOf(before) as Definition | undefined)?.kind === 'variable') {
      report.warn(expression, `${taken}; give the ${role}'s number`);
      continue;
    }
    const [at, text] = [{ ...expression, start: before.start }, `${textOf(expression)},${textOf(before)}`];
    found.swapped.add(before);
    report.warn(expression, `${taken}; the operands look swapped: write '${text}'`, { at, text });
  }
  return found;
}

function checkJumps(assembly: Assembly): void {
  const { uses, report } = assembly;
  for (const expression of uses.code) {
    const target = baseOf(expression);
    const what = isVariable(assembly, target) ? 'a variable' : target && notAPlace(assembly, target);
    if (!what) continue;
    const address = hex(report.attempt(() => assembly.value(expression)) ?? 0);
    report.warn(
      expression,
      `'${textOf(expression)}' is ${what}, but it is taken for the address of code, ${address}h; name a label here`,
    );
  }
}

function warnOfAddress(assembly: Assembly, expression: Expression, why: string): void {
  const name = textOf(expression);
  const address = hex(assembly.report.attempt(() => assembly.value(expression)) ?? 0);
  const takesConstant = assembly.uses.reads.has(expression);
  const register = assembly.job.language.builtIns.find(
    (each) => !each.role && each.name.slice(0, -1).toLowerCase() === name.toLowerCase(),
  );
  const text = register?.name ?? (takesConstant ? `#${name}` : undefined);
  const advice = text === undefined ? 'name a variable here' : `did you mean '${text}'?`;
  const message = `'${name}' ${why} it is taken for the RAM address ${address}h; ${advice}`;
  assembly.report.warn(expression, message, ...(text === undefined ? [] : [{ at: expression, text }]));
}

/** What a name is, if that is no place in any memory. A source may define a built-in name again, with its usual value. */
function notAPlace({ symbols }: Assembly, target: Target): string | undefined {
  if ('kind' in target && target.owner)
    return target.kind === 'field' ? "a field's offset" : `a value of ${target.owner.name}`;
  const builtIn = 'kind' in target ? symbols.builtIn([target.name.toLowerCase()]) : target;
  const isOwn = 'kind' in target && (target.kind !== 'constant' || builtIn?.role !== 'bit' || target.name.length < 2);
  return builtIn?.role && builtIn.value === target.value && !isOwn ? `a ${builtIn.role} number` : undefined;
}

function notAnAddress(assembly: Assembly, target: Target, isUsedAsBit: boolean): string | undefined {
  const { library, output, job } = assembly;
  if (!('kind' in target)) return notAPlace(assembly, target);
  if (target.kind === 'label') {
    const isInImage = target.space !== job.language.ram.space && output.starts(target.space, target.value);
    return isInImage ? 'a label in the program' : undefined;
  }
  if (target.kind === 'constant' && isUsedAsBit) return 'a bit number elsewhere';
  // The library writes its constants in upper case, and its variables in lower.
  const isConstant =
    target.kind === 'constant' && library.partOf(target.token) !== undefined && !/[a-z]/.test(target.name);
  return notAPlace(assembly, target) ?? (isConstant ? 'a constant of the library' : undefined);
}

/** `mov #lives,3` puts a variable's address in a cell that nothing reads. */
function checkStores(assembly: Assembly): void {
  const { uses, report, symbols } = assembly;
  const suspects = [...uses.stores].filter(([, value]) => isVariable(assembly, baseOf(value)));
  if (suspects.length === 0) return;
  const addressOf = (expression: Expression): number => report.attempt(() => symbols.value(expression)) ?? 0;
  const stores = new Set(suspects.map(([target]) => target));
  const otherwiseUsed = new Set(
    uses.ram.filter(({ expression }) => !stores.has(expression)).map(({ expression }) => addressOf(expression)),
  );
  for (const [target, value] of suspects) {
    const address = addressOf(target);
    // Each of the four sets of pointers has the same ones.
    const isRead = otherwiseUsed.has(address) || (address < 16 && uses.pointers.has(address % 4));
    if (isRead || /[a-z]/.test(baseOf(target)?.name ?? '')) continue;
    const at = { ...value, end: target.end };
    const text = `${textOf(target)},${textOf(value)}`;
    const taken = `this takes the address of '${textOf(value)}' for the value, and ${textOf(target)} for an address that nothing else uses`;
    report.warn(at, `${taken}; the operands look swapped: write '#${text}'`, { at, text });
  }
}

/** Where `.var` gives out the RAM, a number or a constant that is only ever added or compared has lost its `#`. */
function checkLostMarks(assembly: Assembly): void {
  const { uses, symbols, library, report } = assembly;
  if (!symbols.definitions.some((each) => isAllocated(each) && !library.partOf(each.token))) return;
  const addressOf = (expression: Expression): number | undefined => report.attempt(() => assembly.value(expression));
  const keyOf = (expression: Expression): Target | number | undefined => baseOf(expression) ?? addressOf(expression);
  const otherwiseUsed = new Set(
    uses.ram
      .filter(({ expression }) => !uses.reads.has(expression) && !library.partOf(expression))
      .map(({ expression }) => keyOf(expression)),
  );
  for (const { expression } of uses.ram) {
    if (!uses.reads.has(expression) || library.partOf(expression) || otherwiseUsed.has(keyOf(expression))) continue;
    const target = baseOf(expression);
    const isPlain = target
      ? 'kind' in target &&
        target.kind === 'constant' &&
        !/[a-z]/.test(target.name) &&
        !notAnAddress(assembly, target, false)
      : true;
    if (isPlain) warnOfAddress(assembly, expression, "has no '#' and is no variable elsewhere, but");
  }
}

/** What follows a `.var` is another, or nothing. */
function checkReach({ uses, report, symbols, job }: Assembly): void {
  for (const { expression, length } of uses.ram) {
    const target = baseOf(expression);
    if (!target || !('kind' in target) || !isAllocated(target)) continue;
    const { name, value = 0, length: size = 1 } = target;
    const reach = (report.attempt(() => symbols.value(expression)) ?? value) - value + length;
    if (reach <= size) continue;
    const unit = cellName(job.language.ram.cellBits);
    report.warn(
      expression,
      `this reaches ${plural(reach, unit)} into '${name}', which has ${size}, and so into what follows it; give '${name}' a larger type`,
    );
  }
}

/** `1 < BIT` or `table > 4` in an instruction, where a shift was meant. */
function checkComparisons({ uses, output, report, syntax }: Assembly): void {
  if (uses.comparisons.length === 0) return;
  const instructions = new Set(output.emissions.flatMap(({ at, kind }) => (kind === 'code' ? at.line : [])));
  for (const at of uses.comparisons.filter(({ line }) => instructions.has(line))) {
    const shift = at.text.repeat(2);
    const taken = `'${at.text}' is taken for a comparison, which gives 1 or 0`;
    if (syntax.binary.has(shift)) report.warn(at, `${taken}; did you mean '${shift}'?`, { at, text: shift });
    else report.warn(at, `${taken}; to shift, multiply or divide`);
  }
}
