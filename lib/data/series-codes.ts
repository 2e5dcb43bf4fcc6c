import type { RateKind } from "./panel.js";

/** What a publisher's code for a series says about it. */
export interface KnownSeries {
  readonly maturity: number | null;
  readonly kind?: RateKind;
  /** The decimal places to which the publisher quotes it in percent. NaN if it uses another unit. */
  readonly places: number;
}

/** A pattern, the years in one unit of the number that it captures (or the maturity itself), places and kind. */
type Code = readonly [pattern: RegExp, years: number | null, places: number, kind?: RateKind];

const [MONTH, WEEK] = [1 / 12, 7 / 365];

const CODES: readonly Code[] = [
  // FRED
  [/^[DW]?GS(\d+)MO?$/, MONTH, 2, "par"],
  [/^[DW]?(?:GS|FII)(\d+)(?:YR)?$/, 1, 2, "par"],
  [/^[DWM]SWP(\d+)$/, 1, 2, "swap"],
  [/^[DWM]ED(\d)$/, MONTH, 2],
  [/^[DW]?TB(\d+)WK$/, WEEK, 2],
  [/^[DW]?TB(\d)YR$/, 1, 2],
  [/^[DW]?TB(\d)(?:MS)?$/, MONTH, 2],
  [/^[A-Z]{3}(\d+)MT?D156N$/, MONTH, 5],
  [/^[A-Z]{3}(\d)WKD156N$/, WEEK, 5],
  [/^THREEFY(\d+)$/, 1, 4, "zero"],
  [/^THREEFF(\d+)$/, 1, 4, "forward"],
  [/^(?:DFF|FF|FEDFUNDS|EFFR|SOFR|RIFSPFF_N\.\w+)$/, null, 2],
  // The Federal Reserve's H.15 and staff curves
  [/^RIFLDIY(\d\d)_N\.\w+$/, 1, 2, "swap"],
  [/^RIFLGFCY(\d\d)_(?:XII_)?N\.\w+$/, 1, 2, "par"],
  [/^RIFLGFCM(\d\d)_N\.\w+$/, MONTH, 2, "par"],
  [/^RILSPDEPM(\d\d)_N\.\w+$/, MONTH, 2],
  [/^(?:SVEN|TIPS|ACM)Y(\d\d)$/, 1, 4, "zero"],
  [/^(?:SVEN|TIPS)PY(\d\d)$/, 1, 4, "par"],
  [/^(?:SVEN|TIPS)1?F(\d\d)$/, 1, 4, "forward"],
  [/^BC_(\d+)MONTH$/, MONTH, 2, "par"],
  [/^BC_(\d+)YEAR$/, 1, 2, "par"],
  // The Bank of England's database
  ...Object.entries({ S: 5, M: 10, L: 20 }).flatMap(([letter, years]): Code[] => [
    [new RegExp(`^IU[DMQA]A?${letter}NPY$`), years, 4, "par"],
    [new RegExp(`^IU[DMQA]A?${letter}NZC$`), years, 4, "zero"],
  ]),
  [/^IU[DMQA]A?(?:SOIA|BEDR)$/, null, 4],
  // The Bank of Canada, the ECB and the Bundesbank
  [/^ZC(\d{3,4})YR$/, 0.01, NaN, "zero"],
  [/EURIBOR(\d)MD_/, MONTH, 4],
  [/EURIBOR(1)YD_/, 1, 4],
  [/^BBSIS\..*\.R(\d\d)XX\./, 1, 2],
  // Eurostat, Bloomberg and Refinitiv
  [/^IRT_M(\d+)$/, MONTH, NaN],
  [/^(?:USSW|USSWAP|USOSFR|EUSA|BPSW|BPSWS|JYSW|SFSW)([1-9]\d?)$/, 1, NaN, "swap"],
  [/^[A-Z]{2}(\d+)YT=(?:RR|X)$/, 1, NaN],
  [/^[A-Z]{2}(\d+)MT=(?:RR|X)$/, MONTH, NaN],
];

/** Looks up the code that a label is, or ends with. */
export function knownSeries(label: string): KnownSeries | undefined {
  const ticker = label.replace(/ curncy$/i, "");
  const code = ticker
    .slice(ticker.lastIndexOf(" ") + 1)
    .replace(/[()]/g, "")
    .toUpperCase();
  for (const [pattern, years, places, kind] of CODES) {
    const match = pattern.exec(code);
    if (!match) continue;
    const count = Number(match[1] ?? 1);
    return { maturity: years && count / (1 / years), places, kind };
  }
  return undefined;
}
