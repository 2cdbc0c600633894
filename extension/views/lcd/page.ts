import { Uri, type Webview } from 'vscode';

/** The page holds no text of the user's: its script builds everything from messages, as DOM nodes. */
export function pageHtml(webview: Webview, root: Uri): string {
  const nonce = crypto.getRandomValues(new Uint32Array(4)).join('');
  const url = (name: string): string => webview.asWebviewUri(Uri.joinPath(root, name)).toString();
  const policy = [
    "default-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    // Photographs embedded in a layout.
    'img-src data:',
  ];
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>LCD</title>
    <link nonce="${nonce}" rel="stylesheet" href="${url('panel.css')}">
  </head>
  <body>
    <script nonce="${nonce}" src="${url('panel.js')}"></script>
  </body>
</html>`;
}
