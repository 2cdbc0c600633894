import { setFlagsFromString } from 'node:v8';

/** A changed flag makes Node compile its own modules from source, so this waits until a machine is about to run. */
export function tuneForCores(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  // Once Node 20 has optimised a loop in mid-run, it never optimises that function whole. The LC8670's core would be
  // left without its constants, at 60% of its speed.
  setFlagsFromString('--no-use-osr');
  // An opcode switch uses up the usual allowance for inlining in its first few cases. This gains a tenth.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=5000 --max-inlined-bytecode-size-absolute=15000');
}
