import { setFlagsFromString } from 'node:v8';

/**
 * Call it before a machine runs, and no sooner: a changed flag makes Node compile its own modules from source.
 *
 * Once Node 20's V8 has optimised a loop in mid-run, it never optimises that function whole. A CPU core would be left
 * without its constants, at 60% of its speed.
 */
export function tuneEngineForCores(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--no-use-osr');
}
