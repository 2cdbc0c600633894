import { closest, distance } from 'fastest-levenshtein';

/** Upper-case hex digits with no prefix, so that each notation can add its own. */
export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** `; did you mean 'x'?` for the candidate that is a typo away from `word`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const spellings = new Map<string, string>();
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) <= 2) spellings.set(candidate.toLowerCase(), candidate);
  }
  if (spellings.size === 0) return '';
  const best = closest(word.toLowerCase(), [...spellings.keys()]);
  const allowed = word.length < 5 ? 1 : 2;
  return distance(word.toLowerCase(), best) <= allowed ? `; did you mean '${spellings.get(best)}'?` : '';
}

/** Users' text with its control and direction characters spelled out, so that a terminal cannot act on them. */
export function printable(text: string): string {
  return text.replace(
    /(?![\t\n])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\x${hex(control.charCodeAt(0))}`,
  );
}
