import { Spectrum, toDecibels } from '@tapwright/dsp';
import type { Stage, Supervisor } from '@tapwright/problems';
import type { Page, Plot } from '../page.ts';
import { decibelAxis, frequenciesOf, response } from '../pages/curves.ts';
import type { History } from '../pages/history.ts';

const FRAME_MILLISECONDS = 120;
/** Drawing may take about one part in this many of the time. */
const RESTRAINT = 12;
const COLUMNS = 600;

function responseOf(taps: Float64Array, sampleRate?: number): Plot {
  const [spectrum, { axis, unit }] = [new Spectrum(taps), frequenciesOf(sampleRate)];
  const peak = spectrum.largest(0, Math.PI) || 1;
  const curves = [
    {
      label: 'response',
      ...response(spectrum, unit, { columns: COLUMNS, height: (size) => toDecibels(size / peak) }),
    },
  ];
  return {
    type: 'plot',
    title: 'Response so far',
    x: axis,
    y: decibelAxis('Below its peak', curves),
    curves,
    isWide: true,
  };
}

/** Sends a picture of the work every so often. */
export function liveView(
  history: History,
  sampleRate: number | undefined,
  send: (page: Page) => void,
): Supervisor {
  let due = performance.now() + FRAME_MILLISECONDS;
  let last: Plot | undefined;
  function draw({ name, taps }: Stage, iteration: number, point: Float64Array): void {
    const began = performance.now();
    // A solve's start comes before the history has heard of it.
    if (began < due || iteration === 0) return;
    if (taps) last = responseOf(taps(point), sampleRate);
    send({
      title: 'Solving…',
      lead: `${name}: step ${iteration}`,
      blocks: [...(last ? [last] : []), { ...history.plot(), isWide: true }],
    });
    due = performance.now() + Math.max(FRAME_MILLISECONDS, RESTRAINT * (performance.now() - began));
  }
  return { solve: (stage, run) => run(({ iteration }, point) => draw(stage, iteration, point)) };
}
