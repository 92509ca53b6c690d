/** Rows of 8-bit RGBA, as in `ImageData`. */
export interface Pixels {
  readonly data: Uint8ClampedArray;
  readonly width: number;
  readonly height: number;
}

/** The orientations from 5 on are quarter turns. */
export function swapsSides(orientation: number): boolean {
  return orientation > 4;
}

export function turnUpright({ data, width, height }: Pixels, orientation: number): Pixels {
  if (orientation === 1) return { data, width, height };
  const [across, down] = swapsSides(orientation) ? [height, width] : [width, height];
  const flipsX = [2, 3, 7, 8].includes(orientation);
  const flipsY = [3, 4, 6, 7].includes(orientation);
  const origin = (flipsX ? width - 1 : 0) + (flipsY ? (height - 1) * width : 0);
  const steps = [flipsX ? -1 : 1, flipsY ? -width : width];
  const [stepAcross, stepDown] = (swapsSides(orientation) ? steps.reverse() : steps) as [number, number];
  const source = new Uint32Array(data.buffer, data.byteOffset, width * height);
  const target = new Uint32Array(width * height);
  for (let y = 0; y < down; y++) {
    for (let x = 0; x < across; x++) target[y * across + x] = source[origin + y * stepDown + x * stepAcross] as number;
  }
  return { data: new Uint8ClampedArray(target.buffer), width: across, height: down };
}
