// Drawing in the theme's colours, sharp on any display.

export function themeColour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--vscode-${name}`);
}

/** Clears the canvas and sets its height. The context counts in CSS pixels. */
export function cleared(canvas: HTMLCanvasElement, height: number): CanvasRenderingContext2D {
  canvas.style.height = `${height}px`;
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `11px ${themeColour('font-family')}`;
  context.textBaseline = 'middle';
  return context;
}

export function fill(
  context: CanvasRenderingContext2D,
  colour: string,
  opacity: number,
  ...box: [x: number, y: number, width: number, height: number]
): void {
  context.fillStyle = colour;
  context.globalAlpha = opacity;
  context.fillRect(...box);
  context.globalAlpha = 1;
}
