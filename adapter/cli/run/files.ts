// The files that a run writes at its end.
import { pathToFileURL } from 'node:url';
import type { Json } from '../../../core/debug/files/envelope';
import { recordingText } from '../../../core/debug/files/recording';
import { savedStateText } from '../../../core/debug/files/saved-state';
import { cpuProfileOf, lcovOf } from '../../../core/debug/profile/reports';
import type { Profile } from '../../../core/debug/profile/profiler';
import type { Target } from '../../../core/debug/target';
import type { Painter } from '../../media/picture';
import { encodePng } from '../../media/png';
import type { Flags } from './flags';
import type { Senses } from './senses';

export interface Gathered {
  readonly target: Target;
  readonly senses: Senses;
  readonly painter: Painter | undefined;
  readonly profiles: readonly Profile[];
  /** The state at the start, where a launch alone would not give it again. */
  readonly start: Json | undefined;
}

type Maker = (gathered: Gathered) => Uint8Array | string;

const MAKERS = {
  png: ({ painter, senses }) => (painter ? encodePng(painter, senses.glasses[0].shades) : ''),
  gif: ({ senses }) => senses.gif?.finish() ?? '',
  profile: ({ profiles }) => cpuProfileOf(profiles[0], (path) => pathToFileURL(path).href),
  coverage: ({ profiles }) => lcovOf(profiles),
  record: ({ target, start }) => recordingText(target, start),
  saveState: ({ target }) => savedStateText(target),
} satisfies Partial<Record<keyof Flags, Maker>>;

export function filesWanted(flags: Flags): { path: string; make: Maker }[] {
  return (Object.keys(MAKERS) as (keyof typeof MAKERS)[]).flatMap((flag) => {
    const path = flags[flag];
    return path === undefined ? [] : [{ path, make: MAKERS[flag] }];
  });
}
