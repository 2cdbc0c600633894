// Loaded by .mocharc.json. Each launch would assemble its ROM again, so the tests take those that `npm test` has just built.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NODE } from '../../adapter/host/node/system';
import { ROOT } from './files';

NODE.builtFile = (name) => (name.endsWith('-bios.json') ? readFileSync(join(ROOT, 'dist', name), 'utf8') : undefined);
