// The constants of external memory's page table.

/** What answers in a page. */
export const VACANT = 0;
export const RAM = 1;
export const ROM = 2;
export const DEVICE = 3;
/** RAM that holds system variables, whose use the firmware hears of. */
export const GUARDED = 4;

/** The data bus has pull-ups. */
export const OPEN_BUS = 0xff;

/** 2 KB, the finest step of the address modify control. */
export const PAGE_BITS = 11;
export const PAGE_SIZE = 1 << PAGE_BITS;
/** Vacant and device pages all lead to one spare page, just past the address space. */
export const OPEN_PAGE = 0x100000;
/** After it is room to gather an instruction that may straddle two pages. */
export const GATHERED = OPEN_PAGE + PAGE_SIZE;
export const LONGEST_INSTRUCTION = 6;
