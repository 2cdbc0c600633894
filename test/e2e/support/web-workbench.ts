// The same VS Code with no Node behind it. It opens a copy of the folder, which is in memory.
import { startWebServer } from './web-server';
import { eventually } from './waiting';
import { Workbench } from './workbench';

export class WebWorkbench extends Workbench {
  protected override startServer(vsix: string) {
    return startWebServer(vsix, this.folder);
  }

  /** Quick Open finds no files here, so this goes through the Explorer. */
  protected override async reveal(file: string, line: number) {
    await this.command('File: Focus on Files Explorer');
    await this.command('Collapse Folders in Explorer');
    for (const [index, name] of file.split('/').entries()) await this.explorerRow(name, index + 1).click();
    await this.page.locator(`.monaco-editor[data-uri$="${encodeURI(file)}"] .view-lines`).click();
    await eventually(async () => {
      await this.page.keyboard.press('Control+G');
      await this.page.locator('.quick-input-box input').fill(`:${line}`, { timeout: 3000 });
      await this.page.keyboard.press('Enter');
    });
  }

  explorerRow(name: string, level: number) {
    const rows = this.page.locator(`.explorer-folders-view .monaco-list-row[aria-level="${level}"]`);
    return rows.filter({ has: this.page.getByText(name, { exact: true }) });
  }
}
