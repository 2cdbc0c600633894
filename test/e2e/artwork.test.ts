// A layout is the user's file, and may hold anything.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { decode } from 'fast-png';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { vscode } from './hooks';
import { eventually } from './support/waiting';

/** Lights SEG0 on every common, for good. */
const FIRST_SEGMENT = `; pocket: machine=em73880
        LDIA    #1000B
        OUTA    P27
        LDIA    #1111B
        STA     20H
stay:   LBR     stay
        LBR     stay
`;

const layout = (url: string) => `<?xml version="1.0"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="200" height="100" onload="window.ran = true">
  <script>window.ran = true</script>
  <script href="${url}/script.js"/>
  <style>
    @import url("${url}/sheet.css");
    @font-face { font-family: far; src: url("${url}/font.woff") }
    :host { position: fixed !important; inset: 0; background: red }
    footer, button { display: none }
    .painted { fill: rgb(1, 2, 3) }
    .far { fill: u\\72l("${url}/paint.svg#a") }
  </style>
  <image href="${url}/image.png" width="9" height="9" onerror="window.ran = true"/>
  <use xlink:href="${url}/shapes.svg#a"/>
  <filter id="f"><feImage href="${url}/filter.png"/></filter>
  <foreignObject width="9" height="9"><iframe xmlns="http://www.w3.org/1999/xhtml" src="${url}/frame"/></foreignObject>
  <rect class="far" width="9" height="9" filter="url(#f)" mask="url(${url}/mask.svg#a)"><set attributeName="onclick" to="window.ran = true"/></rect>
  <rect id="seg0-com0" class="painted" x="20" y="20" width="30" height="30"/>
  <rect id="SEG0_COM1-dot" x="60" y="20" width="30" height="30" style="fill: rgb(4, 5, 6); cursor: url(${url}/cursor.png), auto"/>
  <a href="${url}/link"><circle id="button-p0.0" data-label="&lt;b&gt;Go" cx="150" cy="50" r="20" onclick="window.ran = true"/></a>
</svg>`;

describe("a user's layout", () => {
  const requests: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.end();
  });
  before(() => once(server.listen(0, '127.0.0.1'), 'listening'));
  after(() => void server.close());

  function launchWith(folder: string, svg: string) {
    mkdirSync(join(vscode.folder, folder));
    writeFileSync(join(vscode.folder, folder, 'main.s'), FIRST_SEGMENT);
    writeFileSync(join(vscode.folder, folder, 'layout.svg'), svg);
    return vscode.launch(`${folder}/main.s`);
  }

  it('keeps its shapes, colours and buttons, but runs no script and fetches nothing', async () => {
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const lcd = await launchWith('untrusted', layout(url));
    await eventually(async () => assert.deepEqual(await lcd.darkCells(), [0, 32]));
    const fills = await lcd.frame
      .locator('[data-cell]')
      .evaluateAll((cells) => cells.map((cell) => getComputedStyle(cell).fill));
    assert.deepEqual(fills, ['rgb(1, 2, 3)', 'rgb(4, 5, 6)']);

    await lcd.frame.getByRole('button', { name: '<b>Go' }).click();
    await lcd.control('Reset').click();
    const remains = await lcd.frame.locator('.artwork > div').evaluate(({ shadowRoot }) => {
      const rules = [...shadowRoot!.adoptedStyleSheets[0].cssRules].map(({ cssText }) => cssText);
      return shadowRoot!.innerHTML + rules.join();
    });
    assert.doesNotMatch(remains, /127\.0\.0\.1|window\.ran/);
    assert.equal(await lcd.frame.evaluate('window.ran'), undefined);
    assert.deepEqual(requests, []);
  });

  it('is drawn by the PNG button and the console, with the names and styles of other tools', async () => {
    const lcd = await launchWith(
      'pictured',
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100"><style>.back { fill: #0f0 }</style>
        <rect class="back" width="200" height="100"/>
        <rect x="100" width="100" height="100" style="fill: #00f"><title>0.0.0</title></rect>
      </svg>`,
    );
    await eventually(async () => assert.deepEqual(await lcd.darkCells(), [0]));
    // The glass takes a moment to darken.
    await lcd.runsFor(1);
    const [clicked, typed] = ['clicked', 'typed'].map((name) => join(vscode.folder, `pictured/${name}.png`));
    await lcd.control('PNG').click();
    await vscode.answer(/main\.png$/, clicked);
    await vscode.typeInConsole(`save png ${typed}`);
    for (const path of [clicked, typed]) {
      const { width, height, data } = await eventually(() => decode(readFileSync(path)));
      assert.deepEqual([width, height, ...data.slice(0, 3)], [640, 320, 0, 255, 0]);
      assert(data[data.length - 1] > 200);
    }
  });

  it('gives way to the grid, with the reason, if it is not well formed', async () => {
    const lcd = await launchWith(
      'malformed',
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 100"><g id=seg0-com0 /></svg>',
    );
    await lcd.frame
      .getByRole('alert')
      .filter({ hasText: /not a valid SVG.*line 1/ })
      .waitFor();
    await lcd.frame.getByText('COM0', { exact: true }).first().waitFor();
  });
});
