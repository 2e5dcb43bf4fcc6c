import fc from "fast-check";
import { expect, it } from "vitest";
import { smoothSurface, stretchedGrid } from "../../lib/pricing/index.js";
import { expectClose } from "../support/check.js";

function sampled(f: (x: number, y: number) => number, points = 12) {
  const x = stretchedGrid({ from: 0, to: 3, points, centre: 1, width: 0.5 });
  const y = stretchedGrid({ from: -1, to: 2, points: points - 3, centre: 0, width: 1 });
  return smoothSurface(
    x,
    y,
    y.flatMap((b) => x.map((a) => f(a, b))),
  );
}
const wave = (x: number, y: number) => Math.sin(x + 0.5 * y) * Math.exp(y / 2);

it("passes through its nodes", () => {
  const surface = sampled(wave);
  expectClose(
    surface.y.flatMap((y) => surface.x.map((x) => surface.at(x, y))),
    surface.values,
    0,
    1e-14,
  );
});

it("is exact for a bilinear function, inside the grid and beyond", () => {
  const f = (x: number, y: number) => 1 + 2 * x - 3 * y + 0.5 * x * y;
  const surface = sampled(f);
  const anywhere = fc.double({ min: -10, max: 10, noNaN: true });
  fc.assert(
    fc.property(anywhere, anywhere, (x, y) => expectClose(surface.at(x, y), f(x, y), 0, 1e-10)),
    { seed: 1 },
  );
});

it("is of fourth order away from the edges", () => {
  const error = (points: number) => {
    const surface = sampled(wave, points);
    return Math.max(...[0.9, 1.1, 1.3, 1.5, 1.7].map((x) => Math.abs(surface.at(x, x - 1) - wave(x, x - 1))));
  };
  expect(error(80)).toBeLessThan(error(20) / 100);
});

it("has the same curvature on both sides of every grid line, the edges included", () => {
  const surface = sampled(wave);
  const h = 1e-4;
  const bend = (f: (t: number) => number, t: number) => (f(t - h) - 2 * f(t) + f(t + h)) / h ** 2;
  const lines = [
    { nodes: surface.x, f: (x: number) => surface.at(x, 0.37) },
    { nodes: surface.y, f: (y: number) => surface.at(1.21, y) },
  ];
  for (const { nodes, f } of lines) {
    for (const t of nodes) expectClose([bend(f, t - h), bend(f, t + h)], [bend(f, t), bend(f, t)], 0, 2e-3);
  }
});

it("stretches a grid towards its centre", () => {
  const nodes = stretchedGrid({ from: 0, to: 10, points: 41, centre: 2, width: 0.5 });
  const gaps = nodes.slice(1).map((node, i) => node - nodes[i]);
  expect([nodes[0], nodes[40]]).toEqual([0, 10]);
  expectClose(nodes[gaps.indexOf(Math.min(...gaps))], 2, 0, 0.1);
});

it("refuses what it cannot interpolate", () => {
  expect(() => smoothSurface([0, 1], [0, 1], [1, 2, 3])).toThrow(/4 entries/);
  expect(() => smoothSurface([0, 1], [0, 1], [1, 2, 3, NaN])).toThrow(/Entry 4/);
  expect(() => sampled(wave).at(NaN, 0)).toThrow(/no value/);
  expect(() => stretchedGrid({ from: 1, to: 0, points: 5, centre: 0, width: 1 })).toThrow(/from < to/);
});
