// Bundles the command, its ROMs, the extension and the panel into dist/. Names as arguments build only those.
import { build } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { require as requireTypeScript } from 'tsx/cjs/api';
import { LAZY_PACKAGES, lazyName, lazyPackages } from './lazy-packages.mjs';
import { notices } from './notices.mjs';

const node = { platform: 'node', target: 'node20' };

const BUNDLES = {
  cli: {
    ...node,
    entryPoints: { cli: 'adapter/cli/main.ts' },
    banner: { js: '#!/usr/bin/env node' },
    plugins: [lazyPackages],
  },
  packages: { ...node, entryPoints: LAZY_PACKAGES.map((name) => ({ in: name, out: lazyName(name) })) },
  extension: { ...node, entryPoints: { extension: 'extension/main.ts' }, external: ['vscode'] },
  panel: {
    target: 'chrome120',
    entryPoints: ['main.ts', 'panel.css'].map((name) => ({ in: `extension/panel/${name}`, out: 'panel' })),
  },
};

const common = {
  bundle: true,
  outdir: 'dist',
  logLevel: 'warning',
  minifySyntax: true,
  metafile: true,
  sourcemap: Boolean(process.env.SOURCE_MAPS),
};
const chosen = process.argv.slice(2);

try {
  const bundles = Object.entries(BUNDLES).filter(([name]) => chosen.length === 0 || chosen.includes(name));
  const results = await Promise.all(bundles.map(([, options]) => build({ ...common, ...options })));
  if (chosen.length === 0) {
    requireTypeScript('./pack-firmware.ts', import.meta.url);
    const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
    writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(inputs));
  }
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) throw error;
  process.exitCode = 1;
}
