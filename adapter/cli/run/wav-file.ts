import { InputError } from '../../../core/machine/errors';
import { SAMPLE_RATE } from '../../../core/machine/speaker';
import { onFile, type FileHost } from '../../host/file-host';
import { lastingPath, writeFile } from '../../host/saving/write';
import { wavHeader } from '../../media/wav';

/** A run's sound, written as it is made. Until `finish`, its header says that it goes on to the end of the file. */
export class WavFile {
  readonly warnings: readonly string[];
  private readonly path: string;
  private readonly held = new Int16Array(SAMPLE_RATE * 4);
  private heldCount = 0;
  private written = 0;
  private failure: InputError | undefined;

  constructor(
    private readonly host: FileHost,
    path: string,
  ) {
    this.path = lastingPath(host, path);
    this.warnings = writeFile(host, [path, wavHeader(Infinity)]);
  }

  add(samples: Int16Array): void {
    if (this.heldCount + samples.length > this.held.length) this.flush();
    if (samples.length > this.held.length) return this.append(samples);
    this.held.set(samples, this.heldCount);
    this.heldCount += samples.length;
  }

  /** A full disk is reported only now, since it must not end a run that has a card to save. */
  finish(): void {
    const { host, path } = this;
    const { files } = host.system;
    this.flush();
    if (this.failure) throw this.failure;
    if (files.stat(path)?.kind === 'file')
      onFile('write', path, () => files.rewriteStart?.(path, wavHeader(this.written)));
  }

  private flush(): void {
    this.append(this.held.subarray(0, this.heldCount));
    this.heldCount = 0;
  }

  private append({ buffer, byteOffset, byteLength }: Int16Array): void {
    const { host, path } = this;
    try {
      if (!this.failure)
        onFile('write', path, () => host.system.files.append(path, new Uint8Array(buffer, byteOffset, byteLength)));
      this.written += byteLength;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error;
    }
  }
}
