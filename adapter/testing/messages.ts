/** Custom LSP requests about a .ptest file, as it is saved. Lines count from 1. */
export interface TestRequests {
  'pocket/tests': [{ path: string }, { tests: { name: string; line: number }[]; problem?: TestFailure }];
  /** It can be cancelled. `includePaths` serve where the file names none, and `update` writes the expected pictures. */
  'pocket/runTest': [
    { path: string; name: string; includePaths?: string[]; coverage?: boolean; update?: boolean },
    TestResult,
  ];
}

export interface TestResult {
  failure?: TestFailure;
  /** Cautions, serial output, and the replies of commands that only look. */
  output: string;
  /** Empty unless it was asked for. */
  coverage: { file: string; line: number; hits: number }[];
  milliseconds: number;
}

export interface TestFailure {
  line: number;
  message: string;
  /** Two values that should be equal, or two screens as rows of text. */
  expected?: string;
  actual?: string;
  /** The program has errors. */
  isOfBuild?: boolean;
}
