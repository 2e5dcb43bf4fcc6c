// The tables of Bu, Giet, Hadri and Lubrano (2010), as printed.

export const SERIES = ["Eurodollar monthly", "Eurodollar weekly", "LIBOR monthly", "LIBOR weekly"] as const;
export type SeriesName = (typeof SERIES)[number];

/** Something for each of the paper's four series. */
export type BySeries<T> = Readonly<Record<SeriesName, T>>;

export const STATISTICS: readonly string[] = [
  "Observations",
  "Mean (%)",
  "Standard deviation (%)",
  "Skewness",
  "Kurtosis",
  "Jarque-Bera",
  ...[1, 2, 3, 4, 5, 6].map((lag) => `Autocorrelation ${lag}`),
];

/** In the order of `STATISTICS`. */
export const TABLE_2: BySeries<readonly number[]> = {
  "Eurodollar monthly": [444, 6.778, 3.541, 1.081, 4.719, 141.149, 0.978, 0.944, 0.916, 0.891, 0.869, 0.851],
  "Eurodollar weekly": [1930, 6.781, 3.55, 1.099, 4.809, 651.979, 0.996, 0.99, 0.983, 0.975, 0.967, 0.959],
  "LIBOR monthly": [264, 7.434, 3.237, 1.013, 2.875, 45.33, 0.987, 0.971, 0.955, 0.94, 0.927, 0.909],
  "LIBOR weekly": [1148, 7.413, 3.214, 1.003, 2.872, 193.28, 0.997, 0.995, 0.992, 0.989, 0.986, 0.982],
};

/** One column of a table of estimates. */
export interface PublishedFit {
  readonly parameters: Readonly<Record<string, number>>;
  readonly standardErrors: Readonly<Record<string, number>>;
  readonly aic: number;
  readonly bic: number;
}

/** By the paper's name for the model. */
export type PublishedFits = Readonly<Record<string, PublishedFit>>;

function column(
  names: readonly string[],
): (estimates: number[], errors: number[], aic: number, bic: number) => PublishedFit {
  const named = (values: number[]): Record<string, number> =>
    Object.fromEntries(values.map((value, k) => [names[k], value]));
  return (estimates, errors, aic, bic) => ({ parameters: named(estimates), standardErrors: named(errors), aic, bic });
}

const constant = column(["a1", "a2", "b", "gamma"]);

export const TABLE_3: BySeries<PublishedFits> = {
  "Eurodollar monthly": {
    OU: constant([-0.259, 1.745, 2.555], [0.12, 0.916, 0.087], 983.82, 996.11),
    CIR: constant([-0.148, 0.992, 0.782], [0.09, 0.509, 0.026], 718.99, 731.28),
    AG: constant([-0.105, 0.023, 0.117], [0.076, 0.013, 0.004], 599.88, 612.17),
    "OU-CEV": constant([-0.09, 0.355, 0.193, 1.184], [0.07, 0.308, 0.017, 0.047], 554.35, 570.73),
    "CIR-CEV": constant([-0.1, 0.389, 0.193, 1.186], [0.074, 0.382, 0.017, 0.047], 554.13, 570.51),
  },
  "Eurodollar weekly": {
    OU: constant([-0.197, 1.301, 2.245], [0.104, 0.796, 0.036], 971.78, 988.47),
    CIR: constant([-0.12, 0.782, 0.698], [0.08, 0.452, 0.011], -131.2, -114.51),
    AG: constant([-0.08, 0.018, 0.104], [0.067, 0.012, 0.002], -693.36, -676.67),
    "OU-CEV": constant([-0.07, 0.226, 0.164, 1.218], [0.062, 0.2, 0.007, 0.024], -841.98, -819.72),
    "CIR-CEV": constant([-0.079, 0.206, 0.163, 1.219], [0.066, 0.172, 0.007, 0.024], -842.18, -819.92),
  },
  "LIBOR monthly": {
    OU: constant([-0.142, 0.74, 1.315], [0.087, 0.707, 0.058], 239.9, 250.63),
    CIR: constant([-0.174, 0.981, 0.442], [0.091, 0.625, 0.019], 170.95, 181.67),
    AG: constant([-0.098, 0.02, 0.058], [0.081, 0.012, 0.003], 109.54, 120.27),
    "OU-CEV": constant([-0.124, 0.086, 0.051, 1.565], [0.083, 0.066, 0.013, 0.132], 111.08, 125.38),
    "CIR-CEV": constant([-0.096, 0.012, 0.051, 1.565], [0.082, 0.014, 0.013, 0.133], 111.31, 125.61),
  },
  "LIBOR weekly": {
    OU: constant([-0.115, 0.59, 1.257], [0.083, 0.674, 0.026], -748.07, -732.94),
    CIR: constant([-0.147, 0.829, 0.423], [0.087, 0.596, 0.009], -1047.58, -1032.44),
    AG: constant([-0.09, 0.018, 0.057], [0.08, 0.012, 0.001], -1234.46, -1219.33),
    "OU-CEV": constant([-0.113, 0.198, 0.079, 1.331], [0.081, 0.143, 0.009, 0.06], -1240.55, -1220.37),
    "CIR-CEV": constant([-0.096, 0.075, 0.079, 1.33], [0.08, 0.067, 0.009, 0.06], -1240.39, -1220.21),
  },
};

/** The lags of Table 4. */
export const LAGS: BySeries<number> = {
  "Eurodollar monthly": 1,
  "Eurodollar weekly": 1,
  "LIBOR monthly": 5,
  "LIBOR weekly": 8,
};

const moving = column(["a1", "a2", "b", "omega", "alpha", "beta"]);

/** The OU `a2` is printed with the sign of equation (10). Here it has that of (11), like Table 3's and termlab's. */
export const TABLE_4: BySeries<PublishedFits> = {
  "Eurodollar monthly": {
    "TV-OU-CEV": moving(
      [-0.1, 0.398, 0.187, -2.105, 3.184, 0.004],
      [0.074, 0.295, 0.006, 0.697, 0.592, 0.001],
      526.9,
      551.48,
    ),
    "TV-CIR-CEV": moving(
      [-0.114, 0.441, 0.186, -2.087, 3.158, 0.004],
      [0.079, 0.3, 0.006, 0.693, 0.587, 0.001],
      526.67,
      551.25,
    ),
  },
  "Eurodollar weekly": {
    "TV-OU-CEV": moving(
      [-0.091, 0.282, 0.159, 3.522, -1.667, 0.003],
      [0.07, 0.218, 0.003, 0.468, 0.383, 0],
      -930.19,
      -896.8,
    ),
    "TV-CIR-CEV": moving(
      [-0.107, 0.258, 0.159, 3.52, -1.666, 0.003],
      [0.076, 0.178, 0.003, 0.465, 0.38, 0],
      -930.49,
      -897.1,
    ),
  },
  "LIBOR monthly": {
    "TV-OU-CEV": moving(
      [-0.228, 0.124, 0.046, -1.768, 1.288, 0.025],
      [0.141, 0.072, 0.002, 0.31, 0.201, 0.006],
      95.06,
      116.51,
    ),
    "TV-CIR-CEV": moving(
      [-0.223, 0.017, 0.046, -1.766, 1.286, 0.026],
      [0.146, 0.009, 0.002, 0.311, 0.202, 0.006],
      95,
      116.46,
    ),
  },
  "LIBOR weekly": {
    "TV-OU-CEV": moving(
      [-0.208, 0.336, 0.077, 1.924, -0.662, 0.006],
      [0.122, 0.19, 0.002, 1.566, 1.154, 0.003],
      -1264.98,
      -1234.71,
    ),
    "TV-CIR-CEV": moving(
      [-0.198, 0.131, 0.077, 1.903, -0.645, 0.006],
      [0.123, 0.074, 0.002, 1.715, 1.264, 0.003],
      -1264.95,
      -1234.67,
    ),
  },
};

const restricted = column(["omegaUpper", "betaUpper", "omegaLower", "betaLower"]);
const unrestricted = column(["omegaUpper", "alphaUpper", "betaUpper", "omegaLower", "alphaLower", "betaLower"]);

export const TABLE_5: PublishedFits = {
  Unrestricted: unrestricted(
    [3.646, 0.628, -35.565, 3.126, -2.512, -31.991],
    [1.554, 1.303, 9.03, 1.282, 1.838, 8.723],
    -123.96,
    -93.7,
  ),
  Restricted: restricted([4.464, -40.197, 1.845, -26.447], [0.54, 7.208, 1.261, 8.511], -126.44, -106.26),
};
