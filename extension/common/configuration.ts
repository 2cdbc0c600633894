import { Uri, workspace, type DebugConfiguration } from 'vscode';
import { DEBUG_TYPE } from './manifest';
import { nameOf, pathOf, resolve } from './paths';

export const CURRENT_FILE = { type: DEBUG_TYPE, request: 'launch', name: 'Debug the current file', program: '${file}' };

/** The paths in a `program`, which may be a list. The last is the one that the program is named after. */
export function pathsIn(program: unknown): string[] {
  return [program].flat().filter((path): path is string => typeof path === 'string' && path !== '');
}

/** The entry of launch.json that names this program, alone or among the files to link. */
export function savedConfiguration(program: Uri): DebugConfiguration | undefined {
  const namesProgram = (entry: DebugConfiguration): boolean =>
    entry.type === DEBUG_TYPE && filesIn(entry, program).some((file) => pathOf(file) === pathOf(program));
  const saved = workspace.getConfiguration('launch', program).get<DebugConfiguration[]>('configurations', []);
  return saved.find(namesProgram);
}

/** The files that launch.json links this one with, itself included. */
export function linkedFiles(program: Uri): Uri[] {
  const saved = savedConfiguration(program);
  return saved ? filesIn(saved, program) : [program];
}

function filesIn(entry: DebugConfiguration, near: Uri): Uri[] {
  const root = workspace.getWorkspaceFolder(near)?.uri ?? Uri.file('/');
  return pathsIn(entry.program).map((path) => resolve(root, path.replace('${workspaceFolder}', '.')));
}

export function plainConfiguration(program: Uri): DebugConfiguration {
  return { ...CURRENT_FILE, name: nameOf(program), program: pathOf(program) };
}
