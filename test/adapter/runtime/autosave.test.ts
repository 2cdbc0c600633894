import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { afterTimeout } from '../../../adapter/host/system';
import { Autosave } from '../../../adapter/runtime/autosave';

describe('autosave', () => {
  /** The times of the saves, in milliseconds, when the storage is written at these times. */
  function savesFor(isWritten: (time: number) => boolean) {
    mock.timers.enable({ apis: ['setTimeout'] });
    try {
      const saves: number[] = [];
      let time = 0;
      const autosave = new Autosave({ after: afterTimeout, soon: () => assert.fail() }, () => saves.push(time));
      while (time < 8000) {
        if (isWritten(time)) autosave.schedule();
        time += 10;
        mock.timers.tick(10);
      }
      return saves;
    } finally {
      mock.timers.reset();
    }
  }

  it('saves a burst of writes once, 0.3 s after its last', () => {
    assert.deepEqual(
      savesFor((time) => [100, 200, 400, 5000].includes(time)),
      [700, 5300],
    );
  });

  it('saves every 3 s while the writes never stop', () => {
    assert.deepEqual(
      savesFor(() => true),
      [3000, 6000],
    );
  });
});
