import type { CautionRule } from './description';

/** The debugger raises this one itself, from the line table. A machine opts in by listing it among its cautions. */
export const RUNNING_INTO_DATA: CautionRule = {
  rule: 'running-into-data',
  title: 'Executing bytes that the source laid down as data',
  reference: 'the source',
};

/** The debugger raises this one too, from the extent of the programs. */
export const WILD_JUMP: CautionRule = {
  rule: 'wild-jump',
  title: 'A return, jump or vector that lands outside the program',
  reference: 'the program',
};

/** The rules that need nothing from a machine, and so have no manual to cite. */
export const DEBUGGER_RULES: readonly CautionRule[] = [RUNNING_INTO_DATA, WILD_JUMP];

/** For a machine with an `UnsetMemory`. */
export const UNINITIALISED_READ = 'uninitialised-read';
