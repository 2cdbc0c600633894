import { InputError } from '../../../core/machine/errors';
import { restartAndReplay } from '../launching';
import { reload } from '../reloading';
import type { Command } from './command';

export const EDITING_COMMANDS: readonly Command[] = [
  {
    usage: 'reload',
    summary: 'Build again, and put that into the running machine, which keeps its RAM.',
    rebuilds: true,
    async run({ session }) {
      const { outcome, text } = await reload(session);
      if (outcome === 'refused') throw new InputError(`${text} 'replay' restarts, and replays your inputs so far.`);
      if (outcome === 'broken' || outcome === 'unusable') throw new InputError(text);
      return text;
    },
  },
  {
    usage: 'replay',
    summary: 'Build again and restart, and hurry through the inputs so far.',
    rebuilds: true,
    run: ({ session }) => restartAndReplay(session),
  },
];
