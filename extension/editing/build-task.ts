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
import { linkedFiles, pathsIn } from '../common/configuration';
import { currentFile } from '../common/current-file';
import { folderOf, nameOf, resolve, uriOf } from '../common/paths';
import type { Platform } from '../common/platform';
import { includePathsFor } from '../common/settings';
import type { LanguageServer } from './language-server';

const TYPE = 'pocket';
const ASSEMBLY = /\.(s|asm|i|inc)$/i;

/** As `taskDefinitions` in package.json has it. */
interface BuildDefinition extends TaskDefinition {
  program: string | string[];
  output?: string;
  args?: string[];
}

export function registerBuildTask(context: ExtensionContext, platform: Platform, server: LanguageServer): Disposable {
  function terminal({ program, output, args: extra = [] }: BuildDefinition, folder?: WorkspaceFolder): Pseudoterminal {
    const sources = pathsIn(program);
    const main = sources[sources.length - 1];
    const cwd = folder?.uri ?? folderOf(uriOf(main));
    const args = [
      ...sources,
      ...(output === undefined ? [] : ['-o', output]),
      ...includePathsFor(resolve(cwd, main)).flatMap((path) => ['-I', path]),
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
    const paths = linkedFiles(source).map((each) => workspace.asRelativePath(each, false));
    const definition = { type: TYPE, program: paths.length > 1 ? paths : paths[0] };
    return buildTask(definition, workspace.getWorkspaceFolder(source), `build ${nameOf(source)}`);
  }

  const provider = tasks.registerTaskProvider(TYPE, {
    provideTasks: async () => [(await currentTask()) ?? []].flat(),
    resolveTask({ definition, scope, name }) {
      if (pathsIn(definition.program).length === 0) return undefined;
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
