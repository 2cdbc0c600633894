// Mocha's own report, and then one plain line of totals that a script can read.
import Mocha from 'mocha';

export default class Totals {
  constructor(runner, options) {
    const Report = Mocha.reporters[options.reporterOption?.style ?? 'dot'];
    new Report(runner, options);
    runner.once('end', () => {
      const { passes, failures, pending } = runner.stats;
      console.log(`${passes} passed, ${failures} failed${pending > 0 ? `, ${pending} skipped` : ''}`);
    });
  }
}
