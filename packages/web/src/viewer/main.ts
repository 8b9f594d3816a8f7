// The script in every report.
import type { Plot } from '../page.ts';
import { mountPlots } from './chart.ts';

mountPlots(document.body, JSON.parse(document.getElementById('plots')!.textContent) as Plot[]);
