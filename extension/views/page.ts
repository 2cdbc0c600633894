import { Uri, type ExtensionContext, type Webview } from 'vscode';

/** Shows one of pages/. It holds no text of the user's: its script builds everything from messages, as DOM nodes. */
export function loadPage(
  context: ExtensionContext,
  webview: Webview,
  page: 'panel' | 'memory' | 'timeline' | 'card',
): void {
  const root = Uri.joinPath(context.extensionUri, 'dist');
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join('');
  const url = (extension: string): string =>
    webview.asWebviewUri(Uri.joinPath(root, `${page}.${extension}`)).toString();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    // Photographs embedded in a layout.
    'img-src data:',
  ];
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [root] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Pocket Debug</title>
    <link nonce="${nonce}" rel="stylesheet" href="${url('css')}">
  </head>
  <body>
    <script nonce="${nonce}" src="${url('js')}"></script>
  </body>
</html>`;
}
