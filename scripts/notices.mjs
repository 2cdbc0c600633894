import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** The licence of every package that has a file among a bundle's inputs. */
export function notices(inputs) {
  return ['Pocket Debug includes these packages.', ...sectionsOf(inputs)].join(`\n\n${'='.repeat(80)}\n`) + '\n';
}

/** The same in brief, for a page: each package's name, licence and holders. */
export function credits(inputs) {
  const brief = (text) => [text.split('\n')[0], ...(text.match(/^Copyright (\(c\) )?\d.*/gim) ?? [])].join('. ');
  return ['It includes these packages:', ...sectionsOf(inputs).map(brief)].join('\n');
}

function sectionsOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []));
  return [...new Set([...folders].map(section).sort())];
}

function section(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const { name, version, license, main, repository } = JSON.parse(read('package.json'));
  const named = (pattern) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map(read)
      .join('\n');
  // Some packages keep their licence at the end of their README, or in the comment that opens their code.
  const text =
    named(LICENCE_FILE) ||
    /^Copyright \(c\)[^]*/im.exec(named(/^readme/i))?.[0] ||
    /^(\/\/.*\r?\n)+/.exec(read(main))?.[0] ||
    // This licence asks only for where it and the source can be had.
    (license === 'MPL-2.0' && `Licence: https://mozilla.org/MPL/2.0/\nSource: ${repository.url ?? repository}`);
  if (!text) throw new Error(`found no licence text for ${name}`);
  return `${name} ${version} (${license})\n\n${text.replaceAll('\r\n', '\n').trim()}`;
}
