import type { Design } from '@tapwright/problems';

/** A design file's text. Each number is the shortest that reads back as the same double. */
export function formatDesign(design: Design): string {
  return `${JSON.stringify(design, (_, value: unknown) => (value instanceof Float64Array ? Array.from(value) : value), 2)}\n`;
}
