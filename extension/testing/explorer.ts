// The .ptest files of the workspace, in the Test Explorer.
import {
  Disposable,
  Range,
  RelativePattern,
  TestRunProfileKind,
  tests,
  workspace,
  type TestItem,
  type Uri,
} from 'vscode';
import { messageOf } from '../common/commands';
import { TESTS_LANGUAGE } from '../common/manifest';
import { nameOf, pathOf } from '../common/paths';
import type { LanguageServer } from '../editing/language-server';
import { TestRuns } from './runs';

const FILES = '**/*.ptest';
const HIDDEN = /\/(\.[^/]+|node_modules)\//;

export class TestExplorer implements Disposable {
  private readonly controller = tests.createTestController('pocket', 'Pocket Debug');
  private readonly registrations: Disposable;

  constructor(private readonly server: LanguageServer) {
    const { controller } = this;
    const watcher = workspace.createFileSystemWatcher(FILES);
    this.registrations = Disposable.from(
      controller,
      watcher,
      watcher.onDidCreate((file) => this.read(file)),
      watcher.onDidChange((file) => this.read(file)),
      watcher.onDidDelete((file) => controller.items.delete(file.toString())),
      workspace.onDidOpenTextDocument(({ uri, languageId }) => languageId === TESTS_LANGUAGE && this.read(uri)),
    );
    controller.refreshHandler = controller.resolveHandler = () => this.discover();

    const runs = new TestRuns(controller, server, (file) => this.read(file));
    controller.createRunProfile(
      'Run',
      TestRunProfileKind.Run,
      (request, token) => runs.start(request, token, {}),
      true,
    );
    controller.createRunProfile('Run and update the pictures', TestRunProfileKind.Run, (request, token) =>
      runs.start(request, token, { update: true }),
    );
    controller.createRunProfile(
      'Debug',
      TestRunProfileKind.Debug,
      (request, token) => runs.debug(request, token),
      true,
    );
    controller.createRunProfile(
      'Coverage',
      TestRunProfileKind.Coverage,
      (request, token) => runs.start(request, token, { coverage: true }),
      true,
    ).loadDetailedCoverage = (_, file) => Promise.resolve(runs.linesOf(file));
  }

  dispose(): void {
    this.registrations.dispose();
  }

  private async discover(): Promise<void> {
    const folders = workspace.workspaceFolders ?? [];
    const found = await Promise.all(folders.map((folder) => workspace.findFiles(new RelativePattern(folder, FILES))));
    const known = Array.from(this.controller.items, ([, { uri }]) => uri ?? []).flat();
    await Promise.all([...found.flat(), ...known].map((file) => this.read(file)));
  }

  /** Updates a file's item from the file on disk. */
  private async read(file: Uri): Promise<TestItem | undefined> {
    const { controller } = this;
    const [id, name] = [file.toString(), workspace.asRelativePath(file, false)];
    const isListed = workspace.getWorkspaceFolder(file) ? !HIDDEN.test(`/${name}`) : file.scheme === 'file';
    const exists = await workspace.fs.stat(file).then(Boolean, () => false);
    if (!isListed || !exists) return void controller.items.delete(id);
    const listed = await this.server
      .askTool('pocket/tests', { path: pathOf(file) })
      .catch((error: unknown) => ({ tests: [], problem: { line: 1, message: messageOf(error) } }));
    const item = controller.items.get(id) ?? controller.createTestItem(id, nameOf(file), file);
    item.description = name.slice(0, -nameOf(file).length - 1);
    item.sortText = name;
    item.error = listed.problem && `Line ${listed.problem.line}: ${listed.problem.message}`;
    item.children.replace(
      listed.tests.map(({ name: title, line }) => {
        const test = item.children.get(title) ?? controller.createTestItem(title, title, file);
        test.range = new Range(line - 1, 0, line - 1, 0);
        return test;
      }),
    );
    controller.items.add(item);
    return item;
  }
}
