// Measures the shipped bundle, and prints the table of docs/performance.md. Names as arguments run only those parts.
import { cpus } from 'node:os';
import { building, searching, typing } from './assembling';
import { attached, history, manyBreakpoints, realTime, startUp, stepping } from './debugging';
import { busy, chips, game, idle } from './emulation';
import { page } from './page';
import { conditions, outputs, searches } from './questions';
import { RUNS } from './tools';

const PARTS = {
  game,
  busy,
  attached,
  idle,
  realTime,
  chips,
  startUp,
  stepping,
  history,
  conditions,
  searches,
  outputs,
  page,
  building,
  typing,
  manyBreakpoints,
  searching,
};

// With this set, every node reads a file of certificates first, which can take longer than what is being measured.
delete process.env.NODE_EXTRA_CA_CERTS;

async function main(chosen: string[]) {
  const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
  if (unknown) throw new Error(`there is no part '${unknown}'; choose from ${Object.keys(PARTS).join(', ')}`);
  console.log(
    `${cpus().length} x ${cpus()[0].model}, ${process.platform}, Node ${process.version}; medians of ${RUNS} runs or more\n`,
  );
  console.log('| Measure | Result | Target |\n| --- | --- | --- |');
  for (const [name, part] of Object.entries(PARTS)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    for (const { measure, result, target = '', isMet } of await part()) {
      console.log(`| ${measure} | ${result} | ${target}${isMet === false ? ' (missed)' : ''} |`);
    }
  }
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
