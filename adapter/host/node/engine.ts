import { setFlagsFromString } from 'node:v8';

/** V8 complains of a flag that it no longer has. */
const NEWEST_TRIED = 14;

/** A changed flag makes Node compile its own modules from source, so this waits until a machine is about to run. */
export function tuneForCores(): void {
  const version = parseInt(process.versions.v8);
  if (version > NEWEST_TRIED || process.versions.electron) return;
  // A long run makes V8 grow its nursery and put off full collections, though no more is alive. That costs 30 to 70 MB.
  setFlagsFromString('--semi-space-growth-factor=1 --heap-growing-percent=20');
  if (version !== 11) return;
  // Once Node 20 has optimised a loop in mid-run, it never optimises that function whole. The LC8670's core would be
  // left without its constants, at 60% of its speed.
  setFlagsFromString('--no-use-osr');
  // An opcode switch uses up the usual allowance for inlining in its first few cases. This gains a tenth.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=5000 --max-inlined-bytecode-size-absolute=15000');
}
