// Packs what `npm run build` made into pocket-debug.vsix.
import { createVSIX } from '@vscode/vsce';
import { readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';

const VSIX = 'pocket-debug.vsix';
const MAX_BYTES = 2_000_000;

// The saved bytecode fits only the Node that built it, which is never the editor's. It is a quarter of the package.
// The rasteriser is half of it, and the panel draws layouts itself.
const leftOut = readdirSync('dist')
  .filter((name) => name.endsWith('.cache') || name.startsWith('resvg'))
  .map((name) => [`dist/${name}`, readFileSync(`dist/${name}`)]);
const program = readFileSync('dist/program.js');
try {
  for (const [path] of leftOut) rmSync(path);
  // lsp.js holds the whole program too. It loads a little more slowly, which only the command line would notice.
  writeFileSync('dist/program.js', "module.exports = require('./lsp.js');\n");
  // Everything is bundled, so there are no dependencies to ship.
  await createVSIX({
    packagePath: VSIX,
    dependencies: false,
    allowMissingRepository: true,
    // With no repository to serve them, a README can have no pictures or relative links. vsce refuses one that does.
    readmePath: 'extension/README.md',
  });
} finally {
  writeFileSync('dist/program.js', program);
  for (const [path, bytes] of leftOut) writeFileSync(path, bytes);
}

const { size } = statSync(VSIX);
if (size > MAX_BYTES) {
  console.error(`${VSIX} has ${size} bytes, and may have at most ${MAX_BYTES}`);
  process.exitCode = 1;
}
