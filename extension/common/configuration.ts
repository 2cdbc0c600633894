import { Uri, workspace, type DebugConfiguration } from 'vscode';
import { DEBUG_TYPE } from './manifest';
import { folderOf, nameOf, pathOf, resolve } from './paths';

export const CURRENT_FILE = { type: DEBUG_TYPE, request: 'launch', name: 'Debug the current file', program: '${file}' };

/** The paths in a `program`, which may be a list. The last is the one that the program is named after. */
export function pathsIn(program: unknown): string[] {
  return [program].flat().filter((path): path is string => typeof path === 'string' && path !== '');
}

/** The entry of launch.json that names this program, alone or among the files to link. */
export function savedConfiguration(program: Uri): DebugConfiguration | undefined {
  return savedConfigurations(program).find((entry) => names(entry, program));
}

/** Every entry of launch.json that can start this program, including those for the current file. */
export function configurationsThatRun(program: Uri): DebugConfiguration[] {
  return savedConfigurations(program).filter(
    (entry) => entry.program === CURRENT_FILE.program || names(entry, program),
  );
}

/** The entry of launch.json that names this program, else a plain one. */
export function configurationFor(program: Uri): DebugConfiguration {
  return savedConfiguration(program) ?? { ...CURRENT_FILE, name: nameOf(program), program: pathOf(program) };
}

/** The files that launch.json links this one with, itself included. */
export function linkedFiles(program: Uri): Uri[] {
  const saved = savedConfiguration(program);
  return saved ? filesIn(saved, program) : [program];
}

/** The file that a path in a program's entry of launch.json stands for. */
export function configuredFile(path: string, program: Uri): Uri {
  const root = workspace.getWorkspaceFolder(program)?.uri ?? Uri.file('/');
  return resolve(
    root,
    path.replace('${workspaceFolder}', '.').replace('${fileDirname}', () => pathOf(folderOf(program))),
  );
}

function savedConfigurations(near: Uri): DebugConfiguration[] {
  const saved = workspace.getConfiguration('launch', near).get<DebugConfiguration[]>('configurations', []);
  return saved.filter(({ type }) => type === DEBUG_TYPE);
}

function names(entry: DebugConfiguration, program: Uri): boolean {
  return filesIn(entry, program).some((file) => pathOf(file) === pathOf(program));
}

function filesIn(entry: DebugConfiguration, program: Uri): Uri[] {
  return pathsIn(entry.program).map((path) => configuredFile(path, program));
}
