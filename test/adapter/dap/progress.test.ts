import assert from 'node:assert/strict';
import type { Client } from '../../../adapter/dap/client';
import { Progress } from '../../../adapter/dap/progress';

describe('the progress of a replay', () => {
  function eventsOf(isSupported: boolean, milliseconds: number) {
    let now = 0;
    const events: string[] = [];
    const event = (name: string, { message = '' }) => events.push(`${name} ${message}`.trim());
    const progress = new Progress({ supports: () => isSupported, event } as unknown as Client, () => now);
    progress.begin('Replaying');
    for (; now <= milliseconds; now += 100) progress.report(now / 100);
    progress.end();
    return events;
  }

  it('is shown twice a second', () => {
    assert.deepEqual(eventsOf(true, 1200), ['progressStart at 5.0 s', 'progressUpdate at 10.0 s', 'progressEnd']);
  });

  it('is not shown for a quick one, nor to a client that cannot show it', () => {
    assert.deepEqual([eventsOf(true, 400), eventsOf(false, 1200)], [[], []]);
  });
});
