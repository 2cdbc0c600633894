import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { spaceOf } from '../../core/machine/location';
import { WATCH_WRITE } from '../../core/machine/probe';
import { ROOT } from '../support/files';
import { fuzz } from '../support/fuzz';
import { RANDOM_SOURCES } from '../support/random-programs';
import { TestMachine } from '../support/test-machine';

/** Returns how many cells were written in all. */
function compareWithWatches(start: () => TestMachine, seconds: number) {
  const [unwatched, watched] = [start(), start()];
  watched.machine.probe.watches = watched.machine.description.spaces.map(({ size }) =>
    new Uint8Array(size).fill(WATCH_WRITE),
  );
  unwatched.machine.takeWrites();
  let count = 0;
  for (let stretch = 0; stretch < 3; stretch++) {
    const { spaces, locations } = unwatched.run(seconds).machine.takeWrites();
    const writes = watched.run(seconds).events.splice(0);
    const seen = writes.flatMap((event) => (event.kind === 'write' ? [event.location] : []));
    const expected = [...new Set(seen)].filter((location) => spaces.includes(spaceOf(location)));
    assert.deepEqual(new Set(locations), new Set(expected));
    count += expected.length;
  }
  return count;
}

describe('the writes that a machine marks are those that a watch on everything sees', () => {
  for (const name of readdirSync(join(ROOT, 'examples')).filter((each) => each.endsWith('-starter'))) {
    it(`in the ${name}`, () => {
      assert(compareWithWatches(() => TestMachine.fromFile(join(ROOT, 'examples', name, 'main.s')), 0.1) > 0);
    });
  }

  for (const [machine, sources] of RANDOM_SOURCES) {
    it(`in random programs for the ${machine}`, () => {
      const property = fc.property(sources, (source) => {
        compareWithWatches(() => TestMachine.fromSource(source, { machine }), 0.02);
      });
      fc.assert(property, fuzz(8));
    });
  }
});
