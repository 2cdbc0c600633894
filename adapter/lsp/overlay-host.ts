import { InputError } from '../../core/machine/errors';
import type { Encoding, SourceText } from '../../core/machine/host';
import { FileHost } from '../host/file-host';

/** The file system, with the editor's unsaved text laid over it. */
export class OverlayHost extends FileHost {
  private readonly open = new Map<string, SourceText>();

  setText(path: string, text: string): void {
    const key = this.keyOf(path);
    const end = text.indexOf('\x1a');
    const encoding = this.open.get(key)?.encoding ?? this.savedEncoding(path);
    const whole = end < 0 ? text : text.slice(0, end);
    const isMisread = encoding !== 'utf-8' && whole.includes('\ufffd');
    this.open.set(key, { text: isMisread ? this.reread(path, whole) : whole, encoding });
  }

  close(path: string): void {
    this.open.delete(this.keyOf(path));
  }

  isOpen(path: string): boolean {
    return this.open.has(this.keyOf(path));
  }

  /** When the file on disk was last changed. */
  stampOf(path: string): number {
    return this.system.files.stat(path)?.modified ?? 0;
  }

  override readText(path: string): SourceText {
    return this.open.get(this.keyOf(path)) ?? super.readText(path);
  }

  override isText(path: string): boolean {
    return this.isOpen(path) || super.isText(path);
  }

  /** The editor took the file for UTF-8, and lost characters. Lines that have not been edited get them back. */
  private reread(path: string, text: string): string {
    const linesOf = (each: string): string[] => each.split(/\r\n?|\n/);
    if (!this.exists(path)) return text;
    const saved = linesOf(super.readText(path).text);
    const meant = new Map(
      linesOf(this.decode(this.readBytes(path), 'utf-8')).map((line, index) => [line, saved[index]]),
    );
    return linesOf(text)
      .map((line) => meant.get(line) ?? line)
      .join('\n');
  }

  /** It decides the bytes of a string, so it must be the one that a build will see. */
  private savedEncoding(path: string): Encoding {
    try {
      return super.readText(path).encoding;
    } catch (error) {
      if (error instanceof InputError) return 'utf-8';
      throw error;
    }
  }
}
