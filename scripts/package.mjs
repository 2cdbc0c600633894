// Packs what `npm run build` made into pocket-debug.vsix.
import { createVSIX } from '@vscode/vsce';
import { statSync } from 'node:fs';

const VSIX = 'pocket-debug.vsix';
const MAX_BYTES = 2_000_000;

// Everything is bundled, so there are no dependencies to ship.
await createVSIX({ packagePath: VSIX, dependencies: false, allowMissingRepository: true, rewriteRelativeLinks: false });

const { size } = statSync(VSIX);
if (size > MAX_BYTES) {
  console.error(`${VSIX} has ${size} bytes, and may have at most ${MAX_BYTES}`);
  process.exitCode = 1;
}
