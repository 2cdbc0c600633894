// What the extension knows of the machines, all of it read from its own package.json.
import type { DocumentFilter, ExtensionContext } from 'vscode';

export const DEBUG_TYPE = 'pocket';
export const TESTS_LANGUAGE = 'ptest';

interface Manifest {
  contributes: {
    languages: { id: string }[];
    debuggers: [
      {
        configurationAttributes: {
          launch: { properties: { machine: { enum: string[]; enumDescriptions: string[] } } };
        };
      },
    ];
  };
}

const contributions = (context: ExtensionContext): Manifest['contributes'] =>
  (context.extension.packageJSON as Manifest).contributes;

/** Assembly files open in the first of these, until their machine is detected. */
export function languageIds(context: ExtensionContext): string[] {
  return contributions(context)
    .languages.map(({ id }) => id)
    .filter((id) => id !== TESTS_LANGUAGE);
}

export function sourceSelector(context: ExtensionContext): DocumentFilter[] {
  return languageIds(context).map((language) => ({ language }));
}

export function machines(context: ExtensionContext): { id: string; title: string }[] {
  const { machine } = contributions(context).debuggers[0].configurationAttributes.launch.properties;
  return machine.enum.map((id, index) => ({ id, title: machine.enumDescriptions[index] }));
}
