import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expm, solveLyapunov, spectralRadius } from "../../lib/numerics/matrix-functions.js";
import { addScaledMatrix, diagonal, identity, multiply, scaleMatrix, transpose } from "../../lib/numerics/matrix.js";
import { expectClose } from "../support/check.js";

const entries = (n: number) => fc.array(fc.double({ min: -2, max: 2, noNaN: true }), { minLength: n, maxLength: n });
const square = fc.integer({ min: 1, max: 5 }).chain((n) => fc.array(entries(n), { minLength: n, maxLength: n }));

describe("expm", () => {
  test.each([1e-9, 0.2, 3, 50])("rotates by %f radians", (angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    expectClose(
      expm([
        [0, -angle],
        [angle, 0],
      ]),
      [
        [c, -s],
        [s, c],
      ],
      1e-13,
    );
  });

  test("is exact for a Jordan block, which has one eigenvector", () => {
    const expected = scaleMatrix(
      [
        [1, 7, 24.5],
        [0, 1, 7],
        [0, 0, 1],
      ],
      Math.exp(-3),
    );
    expectClose(
      expm([
        [-3, 7, 0],
        [0, -3, 7],
        [0, 0, -3],
      ]),
      expected,
      1e-13,
    );
  });

  test("keeps the relative accuracy of entries that decay at very different rates", () => {
    const rates = [-300, -1e-3, 5];
    expectClose(expm(diagonal(rates)), diagonal(rates.map(Math.exp)), 1e-12);
  });

  test("survives the cancellation that ruins a plain Taylor series", () => {
    const [slow, fast] = [Math.exp(-1), Math.exp(-17)];
    const expected = [
      [3 * fast - 2 * slow, 1.5 * (slow - fast)],
      [4 * (fast - slow), 3 * slow - 2 * fast],
    ];
    expectClose(
      expm([
        [-49, 24],
        [-64, 31],
      ]),
      expected,
      1e-12,
    );
  });

  test("of zero is the identity, and of NaN is NaN", () => {
    expect(
      expm([
        [0, 0],
        [0, 0],
      ]),
    ).toEqual(identity(2));
    expect(
      expm([
        [NaN, 0],
        [0, 1],
      ])
        .flat()
        .every(Number.isNaN),
    ).toBe(true);
  });

  test("of -A is the inverse", () => {
    fc.assert(
      fc.property(square, (A) => expectClose(multiply(expm(A), expm(scaleMatrix(A, -1))), identity(A.length), 0, 1e-9)),
    );
  });
});

describe("solveLyapunov", () => {
  test("solves its equation", () => {
    fc.assert(
      fc.property(square, (A) => {
        const [K, Q] = [addScaledMatrix(A, 11, identity(A.length)), multiply(A, transpose(A))];
        const V = solveLyapunov(K, Q)!;
        expectClose(addScaledMatrix(multiply(K, V), 1, multiply(V, transpose(K))), Q, 0, 1e-12);
      }),
    );
  });

  test("has no solution when two eigenvalues sum to zero", () => {
    expect(solveLyapunov(diagonal([1, -1]), identity(2))).toBeNull();
  });
});

test("the spectral radius counts imaginary parts", () => {
  expectClose(
    spectralRadius([
      [3, -4],
      [4, 3],
    ]),
    5,
    1e-14,
  );
});
