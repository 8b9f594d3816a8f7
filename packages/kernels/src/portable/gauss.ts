import { type Index, set, toNumber } from './memory.ts';

function setPair(
  centre: Index,
  offset: Index,
  count: Index,
  middle: number,
  distance: number,
  weight: number,
): void {
  set(centre - 1 - offset, middle - distance);
  set(centre + offset, middle + distance);
  set(centre + count - 1 - offset, weight);
  set(centre + count + offset, weight);
}

/** The eight-point Gauss–Legendre rule on equal panels. Each node's weight goes `count` places after it. */
export function gaussPanels(nodes: Index, count: Index, from: number, to: number, panels: Index): void {
  const half: number = (to - from) / toNumber(2 * panels);
  for (let panel: Index = 0; panel < panels; panel++) {
    const centre: Index = nodes + 8 * panel + 4;
    const middle: number = from + toNumber(2 * panel + 1) * half;
    setPair(centre, 0, count, middle, half * 0.1834346424956498, half * 0.362683783378362);
    setPair(centre, 1, count, middle, half * 0.525532409916329, half * 0.3137066458778873);
    setPair(centre, 2, count, middle, half * 0.7966664774136267, half * 0.2223810344533745);
    setPair(centre, 3, count, middle, half * 0.9602898564975363, half * 0.1012285362903763);
  }
}
