import { InputError } from '../../core/machine/errors';
import type { Encoding, SourceText } from '../../core/machine/host';
import { FileHost } from '../files/host';

/** The file system, with the editor's unsaved text laid over it. */
export class OverlayHost extends FileHost {
  private readonly open = new Map<string, SourceText>();

  setText(path: string, text: string): void {
    const key = this.keyOf(path);
    const end = text.indexOf('\x1a');
    const encoding = this.open.get(key)?.encoding ?? this.savedEncoding(path);
    this.open.set(key, { text: end < 0 ? text : text.slice(0, end), encoding });
  }

  close(path: string): void {
    this.open.delete(this.keyOf(path));
  }

  isOpen(path: string): boolean {
    return this.open.has(this.keyOf(path));
  }

  override readText(path: string): SourceText {
    return this.open.get(this.keyOf(path)) ?? super.readText(path);
  }

  override isText(path: string): boolean {
    return this.isOpen(path) || super.isText(path);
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
