export const MAX_NESTING = 64;
export const MAX_EXPRESSION_DEPTH = 256;
export const MAX_CONDITION_DEPTH = 1024;
export const MAX_NAME_LENGTH = 1000;
export const MAX_LINES = 2_000_000;
/** Arguments that double at each level would fill the memory long before the nesting limit. */
export const MAX_LINE_LENGTH = 500_000;
export const MAX_EXPANDED_CHARACTERS = 128 * 1024 * 1024;
/** Definitions, operands and statements. Each is kept until the build ends, in a few hundred bytes. */
export const MAX_ITEMS = 1_000_000;
export const MAX_REPEATS = 65_535;
/** In cells, of a struct or an array. */
export const MAX_TYPE_SIZE = 65_536;
export const MAX_DEFINES = 1000;
export const MAX_DIAGNOSTICS = 10_000;
export const MAX_PASSES = 8;
/** Passes that lengthen a jump or move a segment. After half of them, every jump is made long. */
export const MAX_REVISIONS = 48;
