// Bundles the command into dist/.
import { build } from 'esbuild';

const common = { bundle: true, outdir: 'dist', logLevel: 'warning', minifySyntax: true };

await build({
  ...common,
  platform: 'node',
  target: 'node20',
  entryPoints: { cli: 'adapter/cli/main.ts' },
  banner: { js: '#!/usr/bin/env node' },
});
