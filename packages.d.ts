// The parts that we use of packages that have no types, or whose types would bring Node's into core/.

declare module 'pngjs' {
  interface Picture {
    width: number;
    height: number;
    data: Uint8Array;
  }
  export const PNG: {
    sync: {
      /** `file` must be a `Buffer`. Each pixel comes as red, green, blue and alpha. */
      read(file: Uint8Array, options: { checkCRC: boolean }): Picture;
      write(picture: Picture, options: Record<string, number | boolean>): Uint8Array;
    };
  };
}

declare module 'gifenc' {
  interface FrameOptions {
    first: boolean;
    palette: number[][];
    colorDepth: number;
    /** In milliseconds. */
    delay: number;
    dispose: number;
    repeat: number;
  }
  export function GIFEncoder(options: { auto: boolean }): {
    writeHeader(): void;
    writeFrame(indexes: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    /** A copy of what has been written since `reset`. */
    bytes(): Uint8Array;
    reset(): void;
  };
}
