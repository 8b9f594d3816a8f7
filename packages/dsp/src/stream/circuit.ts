// Every structure here is a circuit of weighted sums and delays, clocked once a frame. A structure only wires one up.
// One compiler and one SIMD loop then run them all, and synthesis is the transpose of analysis.

/** A node's value some frames ago. `undefined` is a signal that is always zero. */
export type Signal = { readonly node: number; readonly delay: number } | undefined;

export type Term = readonly [factor: number, signal: Signal];

export function delayed(signal: Signal, frames: number): Signal {
  return signal && { node: signal.node, delay: signal.delay + frames };
}

/** The first nodes are the inputs. Each later one is a sum over earlier ones. */
export class Circuit {
  readonly inputs: readonly Signal[];
  /** Node n has the terms from `starts[n]` up to `starts[n + 1]`. They are flat lists because there can be millions. */
  readonly starts: number[];
  readonly sources: number[] = [];
  readonly delays: number[] = [];
  readonly factors: number[] = [];

  constructor(inputs: number) {
    this.inputs = Array.from({ length: inputs }, (_, node) => ({ node, delay: 0 }));
    this.starts = new Array<number>(inputs + 1).fill(0);
  }

  get nodes(): number {
    return this.starts.length - 1;
  }

  sum(terms: readonly Term[]): Signal {
    const live = terms.filter(([factor, signal]) => factor !== 0 && signal);
    if (live.length === 0 || (live.length === 1 && live[0][0] === 1)) return live[0]?.[1];
    for (const [factor, signal] of live) {
      this.sources.push(signal!.node);
      this.delays.push(signal!.delay);
      this.factors.push(factor);
    }
    return { node: this.starts.push(this.sources.length) - 2, delay: 0 };
  }
}

export interface Wiring {
  readonly circuit: Circuit;
  readonly outputs: readonly Signal[];
}

/** Every edge reversed, so that the response from output i to input j is what it was from j to i. */
export function transposed({ circuit, outputs }: Wiring): Wiring {
  const { starts, sources, delays, factors } = circuit;
  const result = new Circuit(outputs.length);
  const arriving = new Array<Term[] | undefined>(circuit.nodes);
  outputs.forEach(
    (signal, i) =>
      signal && (arriving[signal.node] ??= []).push([1, delayed(result.inputs[i], signal.delay)]),
  );
  for (let node = circuit.nodes - 1; node >= circuit.inputs.length; node--) {
    const total = result.sum(arriving[node] ?? []);
    arriving[node] = undefined;
    for (let term = starts[node]; term < starts[node + 1]; term++)
      (arriving[sources[term]] ??= []).push([factors[term], delayed(total, delays[term])]);
  }
  return { circuit: result, outputs: circuit.inputs.map((_, node) => result.sum(arriving[node] ?? [])) };
}
