// The fixed addresses in a game, under the names that Sega's header gives them where it has one.

export interface Service {
  /** In ROM. A game keeps its stub at the same address in flash. */
  readonly entry: number;
  /** Where in flash the BIOS comes back, if it does. */
  readonly resume?: number;
  readonly name: string;
  readonly stub: string;
  readonly summary: string;
}

export const SERVICES: readonly Service[] = [
  { entry: 0x100, resume: 0x105, name: 'fm_wrt_in', stub: 'fm_wrt_ex', summary: 'BIOS: write a page of flash' },
  { entry: 0x110, resume: 0x115, name: 'fm_vrf_in', stub: 'fm_vrf_ex', summary: 'BIOS: verify a page of flash' },
  { entry: 0x120, resume: 0x125, name: 'fm_prd_in', stub: 'fm_prd_ex', summary: 'BIOS: read a page of flash' },
  { entry: 0x130, resume: 0x139, name: 'timer_in', stub: 'timer_ex', summary: 'BIOS: tick the clock' },
  { entry: 0x140, resume: 0x145, name: 'sleep_in', stub: 'sleep_ex', summary: 'BIOS: sleep until SLEEP is pressed' },
  { entry: 0x1f0, name: 'game_end', stub: '_game_end', summary: 'BIOS: leave the game' },
];

export const VECTORS: ReadonlyMap<number, string> = new Map([
  [0x00, 'reset'],
  [0x03, 'on_int0'],
  [0x0b, 'on_int1'],
  [0x13, 'on_int2_t0l'],
  [0x1b, 'on_int3_base_timer'],
  [0x23, 'on_t0h'],
  [0x2b, 'on_t1'],
  [0x33, 'on_sio0'],
  [0x3b, 'on_sio1'],
  [0x43, 'on_maple'],
  [0x4b, 'on_p3'],
]);
