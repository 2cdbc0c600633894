import { basename, dirname, resolve } from 'node:path';
import {
  CustomExecution,
  Task,
  TaskGroup,
  tasks,
  TaskScope,
  Uri,
  workspace,
  type Disposable,
  type ExtensionContext,
  type Pseudoterminal,
  type TaskDefinition,
  type WorkspaceFolder,
} from 'vscode';
import { commandLine } from '../common/command-line';
import { currentFile } from '../common/current-file';
import type { LanguageServer } from './language-server';
import { pipedTerminal } from './piped-terminal';
import { includePathsFor } from '../common/settings';

const TYPE = 'pocket';
const ASSEMBLY = /\.(s|asm|i|inc)$/i;

/** As `taskDefinitions` in package.json has it. */
interface BuildDefinition extends TaskDefinition {
  program: string;
  output?: string;
  args?: string[];
}

export function registerBuildTask(context: ExtensionContext, server: LanguageServer): Disposable {
  function terminal({ program, output, args: extra = [] }: BuildDefinition, folder?: WorkspaceFolder): Pseudoterminal {
    const cwd = folder?.uri.fsPath ?? dirname(program);
    const line = commandLine(
      context,
      'build',
      program,
      ...(output === undefined ? [] : ['-o', output]),
      ...includePathsFor(Uri.file(resolve(cwd, program))).flatMap((path) => ['-I', path]),
      ...extra,
    );
    return pipedTerminal(line, cwd);
  }

  function buildTask(definition: BuildDefinition, folder: WorkspaceFolder | undefined, name: string): Task {
    // Only the definition that is handed back has its variables, such as ${file}, filled in.
    const execution = new CustomExecution((filled) => Promise.resolve(terminal(filled as BuildDefinition, folder)));
    const task = new Task(definition, folder ?? TaskScope.Workspace, name, TYPE, execution, '$pocket');
    task.group = TaskGroup.Build;
    return task;
  }

  return tasks.registerTaskProvider(TYPE, {
    async provideTasks() {
      const file = currentFile(context);
      if (file?.scheme !== 'file' || !ASSEMBLY.test(file.path)) return [];
      const source = await server.programOf(file);
      const definition = { type: TYPE, program: workspace.asRelativePath(source, false) };
      return [buildTask(definition, workspace.getWorkspaceFolder(source), `build ${basename(source.fsPath)}`)];
    },
    resolveTask({ definition, scope, name }) {
      if (typeof definition.program !== 'string') return undefined;
      return buildTask(definition as BuildDefinition, typeof scope === 'object' ? scope : undefined, name);
    },
  });
}
