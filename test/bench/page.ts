// What an exported page costs a browser, at real time.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { findBrowser } from '../e2e/support/paths.mjs';
import { CLI, folderWith, ROOT } from '../support/files';
import { programPath, timed, type Row } from './tools';

const WARM_UP_MS = 3000;
const MEASURED_MS = 10_000;

export async function page(): Promise<Row[]> {
  const executablePath = findBrowser();
  if (!executablePath) return [{ measure: 'An exported page', result: 'Chromium is not installed' }];
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  const rows = [];
  for (const [name, program] of [
    ['the example game', join(ROOT, 'examples/vms-game/main.s')],
    ['`busy.s`', programPath('busy.s')],
  ]) {
    const file = join(folderWith(), 'game.html');
    timed(process.execPath, [CLI, 'build', program, '-o', file]);
    const tab = await browser.newPage();
    const devTools = await tab.context().newCDPSession(tab);
    await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
    await tab.goto(pathToFileURL(file).href);
    // A button that is down when the game starts does not count as a press.
    await tab.waitForTimeout(500);
    await tab.keyboard.press('a', { delay: 200 });
    const busySecondsAfter = async (wait: number) => {
      await tab.waitForTimeout(wait);
      const { metrics } = await devTools.send('Performance.getMetrics');
      return metrics.find((metric) => metric.name === 'TaskDuration')!.value;
    };
    const [first, last] = [await busySecondsAfter(WARM_UP_MS), await busySecondsAfter(MEASURED_MS)];
    const share = (last - first) / (MEASURED_MS / 1000);
    rows.push({
      measure: `The page of ${name}, in Chromium ${parseInt(browser.version())}`,
      result: `${(100 * share).toFixed(1)}% of a core`,
    });
    await tab.close();
  }
  await browser.close();
  return rows;
}
