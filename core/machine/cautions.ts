import type { CautionRule } from './description';

/** The debugger raises this one itself, from the line table. A machine opts in by listing it among its cautions. */
export const RUNNING_INTO_DATA: CautionRule = {
  rule: 'running-into-data',
  title: 'Executing bytes that the source laid down as data',
  reference: 'the source',
};
