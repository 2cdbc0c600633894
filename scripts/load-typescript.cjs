// Lets `require` load TypeScript, for the tests. Under tsx the cores run several times slower than in the bundle: it
// exports through getters, and names each closure as it is made.
const { transformSync } = require('esbuild');
const { readFileSync } = require('node:fs');
const tsconfigRaw = require('../tsconfig.json');

process.setSourceMapsEnabled(true);

require.extensions['.ts'] = (module, sourcefile) => {
  const options = { loader: 'ts', format: 'cjs', target: 'node20', sourcemap: 'inline', sourcefile, tsconfigRaw };
  module._compile(transformSync(readFileSync(sourcefile, 'utf8'), options).code, sourcefile);
  // The copy has values in place of getters. It is complete, since no import is circular and no export is reassigned.
  module.exports = { ...module.exports };
};
