import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { libraryFolder } from '../../../core/asm/library';
import type { View } from '../workspace';

const PATH_SO_FAR = /^[^;"']*\binclude\s+(?:(?:\w+\s+)?["']([^"']*)|([^\s"';]*[/\\][^\s"';]*))$/i;

/** What can finish the path in an include, and how much of its last part is typed. Undefined outside such a path. */
export function pathCompletions(view: View, before: string): { typed: number; items: CompletionItem[] } | undefined {
  const match = PATH_SO_FAR.exec(before.slice(0, 500));
  if (!match) return undefined;
  const path = (match.at(1) ?? match[2]).replaceAll('\\', '/');
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const { file, analysis, workspace } = view;
  const { language, sources } = analysis.build;
  const { files, paths } = workspace.host.system;
  const own = [paths.folderOf(file.path), ...workspace.graph.includePaths, paths.folderOf(sources.mainPath)];
  const roots = own.concat(libraryFolder(language, sources.host) ?? []);
  const items = roots.flatMap((root) =>
    files
      .list(paths.resolve(root, folder))
      .filter(({ name }) => !name.startsWith('.') && paths.resolve(root, folder, name) !== file.path)
      .map((entry) =>
        entry.isFolder
          ? { label: `${entry.name}/`, kind: CompletionItemKind.Folder }
          : { label: entry.name, kind: CompletionItemKind.File },
      ),
  );
  return { typed: path.length - folder.length, items };
}
