/** NIPA's iteration, as in backend/nipacast/models/nipa/system.py, with transmission cut. */

import { sum } from "d3-array";
import type { Network } from "../../data/contract";

export interface Cuts {
  /** The shares by which transmission falls inside each region, and from one to another. */
  within: number;
  between: number;
  /** The first step ahead that they apply to, from 1. */
  start: number;
}

export const NO_CUTS: Cuts = { within: 0, between: 0, start: 1 };

/** The model's values for each series, as `[series][step ahead]`. */
export function simulate(
  network: Network,
  cuts: Cuts,
  steps: number,
  isCount: boolean,
): number[][] {
  return withTotal(iterate(network, cuts, steps), network.population, isCount);
}

/** I ← (1 − δ) I + S · βI, onward from the last date. Returns cases, as `[region][step]`. */
function iterate(network: Network, cuts: Cuts, steps: number): number[][] {
  const { rates, curing_rates, population } = network;
  let state = rates.map((row, region) => ({
    row,
    curing: curing_rates[region] ?? 0,
    infected: network.infected[region] ?? 0,
    recovered: network.recovered[region] ?? 0,
  }));
  const paths = state.map((): number[] => []);

  for (let step = 1; step <= steps; step++) {
    const [within, between] = step < cuts.start ? [1, 1] : [1 - cuts.within, 1 - cuts.between];
    const everyone = state.map(({ infected }) => infected);
    state = state.map(({ row, curing, infected, recovered }, region) => {
      const pressure = sum(
        row,
        (rate, from) => (from === region ? within : between) * rate * (everyone[from] ?? 0),
      );
      const next = (1 - curing) * infected + (1 - infected - recovered) * pressure;
      return {
        row,
        curing,
        infected: Math.min(1, Math.max(0, next)),
        recovered: recovered + curing * infected,
      };
    });
    for (const [region, { infected }] of state.entries()) {
      paths[region]?.push(infected * (population[region] ?? 0));
    }
  }
  return paths;
}

/** The paths, and last their total: a sum, or for levels a mean weighted by population. */
function withTotal(paths: number[][], population: number[], isCount: boolean): number[][] {
  const everyone = sum(population);
  const weight = (region: number) => (isCount ? 1 : (population[region] ?? 0) / everyone);
  const total = (paths[0] ?? []).map((_, step) =>
    sum(paths, (path, region) => weight(region) * (path[step] ?? 0)),
  );
  return [...paths, total];
}
