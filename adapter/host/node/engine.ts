import { setFlagsFromString } from 'node:v8';

/** V8 complains of a flag that it no longer has. */
const NEWEST_TRIED = 14;
const V8_VERSION = parseInt(process.versions.v8);
const TAKES_FLAGS = V8_VERSION <= NEWEST_TRIED && !process.versions.electron;

/** A changed flag makes Node compile its own modules from source, so this waits until a machine is about to run. */
export function tuneForCores(wantsMoreInlining: boolean): void {
  if (!TAKES_FLAGS) return;
  // A long run makes V8 grow its nursery and put off full collections, though no more is alive. That costs 30 to 70 MB.
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=20');
  if (V8_VERSION !== 11) return;
  // Once Node 20 has optimised a loop in mid-run, it never optimises that function whole. The LC8670's core would be
  // left without its constants, at 60% of its speed.
  setFlagsFromString('--no-use-osr');
  // A switch that calls a method for each opcode uses up V8's usual allowance for inlining in its first few cases. Other
  // machines gain nothing from a larger allowance, and take longer to optimise.
  if (!wantsMoreInlining) return;
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=5000 --max-inlined-bytecode-size-absolute=15000');
}

/** V8 would start to optimise resvg during the first picture, which takes several times as long as drawing it. */
export function tuneForRasteriser(): void {
  if (TAKES_FLAGS) setFlagsFromString('--wasm-tiering-budget=1000000000');
}
