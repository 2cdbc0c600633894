const actions: (() => unknown)[] = [];

/** For a module that many test files share. A plain `afterEach` there would serve only the first file of each process. */
export function afterEveryTest(action: () => unknown) {
  actions.push(action);
}

/** .mocharc.json loads this file, so mocha gives these hooks to every test file. */
export const mochaHooks = {
  async afterEach() {
    for (const action of actions) await action();
  },
};

// For a single file that is run without .mocharc.json. The benchmark imports this too, without mocha.
globalThis.afterEach?.(mochaHooks.afterEach);
