// All the tests share one VS Code, open on a copy of the examples and the fixtures. It has no launch.json.
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../support/files';
import { VSCODE } from './support/paths.mjs';
import { Workbench } from './support/workbench';

export const vscode = new Workbench(join(ROOT, 'out/e2e', VSCODE.name));

export const mochaHooks: Mocha.RootHookObject = {
  async beforeAll() {
    cpSync(join(ROOT, 'examples'), vscode.folder, { recursive: true, filter: (path) => basename(path) !== '.vscode' });
    cpSync(join(__dirname, 'fixtures'), vscode.folder, { recursive: true });
    await vscode.start(join(ROOT, 'pocket-debug.vsix'));
  },

  async afterEach(this: Mocha.Context) {
    const screenshot = () => vscode.screenshot(`failed ${this.currentTest?.title}`);
    if (this.currentTest?.state !== 'failed') {
      return vscode.tidy().catch((error) => screenshot().then(() => Promise.reject(error)));
    }
    await screenshot();
    await vscode.openWindow();
    await vscode.configure();
  },

  afterAll: () => vscode.stop(),
};
