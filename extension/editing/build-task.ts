import {
  CustomExecution,
  Disposable,
  Task,
  TaskGroup,
  tasks,
  TaskScope,
  workspace,
  type ExtensionContext,
  type Pseudoterminal,
  type TaskDefinition,
  type WorkspaceFolder,
} from 'vscode';
import { registerCommand } from '../common/commands';
import { currentFile } from '../common/current-file';
import { folderOf, nameOf, resolve, uriOf } from '../common/paths';
import type { Platform } from '../common/platform';
import { includePathsFor } from '../common/settings';
import type { LanguageServer } from './language-server';

const TYPE = 'pocket';
const ASSEMBLY = /\.(s|asm|i|inc)$/i;

/** As `taskDefinitions` in package.json has it. */
interface BuildDefinition extends TaskDefinition {
  program: string;
  output?: string;
  args?: string[];
}

export function registerBuildTask(context: ExtensionContext, platform: Platform, server: LanguageServer): Disposable {
  function terminal({ program, output, args: extra = [] }: BuildDefinition, folder?: WorkspaceFolder): Pseudoterminal {
    const cwd = folder?.uri ?? folderOf(uriOf(program));
    const args = [
      program,
      ...(output === undefined ? [] : ['-o', output]),
      ...includePathsFor(resolve(cwd, program)).flatMap((path) => ['-I', path]),
      ...extra,
    ];
    return platform.buildTerminal(args, cwd, server.askTool);
  }

  function buildTask(definition: BuildDefinition, folder: WorkspaceFolder | undefined, name: string): Task {
    // Only the definition that is handed back has its variables, such as ${file}, filled in.
    const execution = new CustomExecution((filled) => Promise.resolve(terminal(filled as BuildDefinition, folder)));
    const task = new Task(definition, folder ?? TaskScope.Workspace, name, TYPE, execution, '$pocket');
    task.group = TaskGroup.Build;
    return task;
  }

  async function currentTask(): Promise<Task | undefined> {
    const file = currentFile(context);
    if (!file || !platform.schemes.includes(file.scheme) || !ASSEMBLY.test(file.path)) return undefined;
    const source = await server.programOf(file);
    const definition = { type: TYPE, program: workspace.asRelativePath(source, false) };
    return buildTask(definition, workspace.getWorkspaceFolder(source), `build ${nameOf(source)}`);
  }

  const provider = tasks.registerTaskProvider(TYPE, {
    provideTasks: async () => [(await currentTask()) ?? []].flat(),
    resolveTask({ definition, scope, name }) {
      if (typeof definition.program !== 'string') return undefined;
      return buildTask(definition as BuildDefinition, typeof scope === 'object' ? scope : undefined, name);
    },
  });
  const command = registerCommand('build', async () => {
    const task = await currentTask();
    if (!task) throw new Error('Open an assembly source first.');
    await tasks.executeTask(task);
  });
  return Disposable.from(provider, command);
}
