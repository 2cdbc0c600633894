// Brings package.json into step with the registry. Run it after adding a machine, a setting or a caution.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, withGeneratedParts, type Manifest } from './manifest';

const path = join(ROOT, 'package.json');
const manifest = JSON.parse(readFileSync(path, 'utf8')) as Manifest;
writeFileSync(path, `${JSON.stringify(withGeneratedParts(manifest), undefined, 2)}\n`);
