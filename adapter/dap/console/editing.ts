import { InputError } from '../../../core/machine/errors';
import { reload, restartAndReplay } from '../reloading';
import type { Command } from './command';

export const EDITING_COMMANDS: readonly Command[] = [
  {
    usage: 'reload',
    summary: 'Build again, and put that into the running machine, which keeps its RAM.',
    needsClient: true,
    async run({ session, afterwards }) {
      const { outcome, text } = await reload(session, afterwards);
      if (outcome === 'refused') throw new InputError(`${text} 'replay' restarts, and replays your inputs so far.`);
      if (outcome === 'broken' || outcome === 'unusable') throw new InputError(text);
      return text;
    },
  },
  {
    usage: 'replay',
    summary: 'Build again and restart, and hurry through the inputs so far.',
    needsClient: true,
    run: ({ session, afterwards }) => restartAndReplay(session, afterwards),
  },
];
