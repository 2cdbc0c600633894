import { InputError } from '../../core/machine/errors';

interface Types {
  string: string;
  number: number;
  integer: number;
  boolean: boolean;
}

/** A request's arguments, which are whatever the client sent until they have been asked for by type. */
export class Args {
  readonly raw: Readonly<Record<string, unknown>>;

  constructor(value: unknown) {
    const isObject = typeof value === 'object' && !Array.isArray(value);
    if (value !== undefined && !isObject) throw new InputError('the arguments must be an object');
    this.raw = { ...value };
  }

  get<Type extends keyof Types>(name: string, type: Type): Types[Type] {
    const value = this.optional(name, type);
    if (value === undefined) throw new InputError(`the argument '${name}' is missing`);
    return value;
  }

  optional<Type extends keyof Types>(name: string, type: Type): Types[Type] | undefined {
    const value = this.raw[name];
    if (value === undefined || value === null) return undefined;
    if (type === 'integer' ? Number.isSafeInteger(value) : typeof value === type) return value as Types[Type];
    throw new InputError(`the argument '${name}' must be ${type === 'integer' ? 'an' : 'a'} ${type}`);
  }

  choice<const Choice>(name: string, choices: readonly Choice[]): Choice {
    const choice = choices.find((candidate) => candidate === this.raw[name]);
    if (choice === undefined) throw new InputError(`the argument '${name}' must be one of ${choices.join(', ')}`);
    return choice;
  }

  object(name: string): Args {
    return new Args(this.raw[name]);
  }

  list(name: string): unknown[] {
    const value = this.raw[name] ?? [];
    if (!Array.isArray(value)) throw new InputError(`the argument '${name}' must be a list`);
    return value;
  }
}
