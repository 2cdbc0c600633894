import { Uri, workspace, type DebugConfiguration } from 'vscode';
import { DEBUG_TYPE } from './manifest';
import { nameOf, pathOf, resolve } from './paths';

export const CURRENT_FILE = { type: DEBUG_TYPE, request: 'launch', name: 'Debug the current file', program: '${file}' };

/** The entry of launch.json that names this program. */
export function savedConfiguration(program: Uri): DebugConfiguration | undefined {
  const root = workspace.getWorkspaceFolder(program)?.uri ?? Uri.file('/');
  const namesProgram = ({ type, program: path }: DebugConfiguration): boolean =>
    type === DEBUG_TYPE &&
    typeof path === 'string' &&
    pathOf(resolve(root, path.replace('${workspaceFolder}', '.'))) === pathOf(program);
  const saved = workspace.getConfiguration('launch', program).get<DebugConfiguration[]>('configurations', []);
  return saved.find(namesProgram);
}

export function plainConfiguration(program: Uri): DebugConfiguration {
  return { ...CURRENT_FILE, name: nameOf(program), program: pathOf(program) };
}
