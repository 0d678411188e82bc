/** What a gauge has measured of the wave. Times are seconds after the origin. */
export interface Reading {
  readonly arrival: number;
  /** The highest crest so far above the tide, m, and its time. */
  readonly height: number;
  readonly time: number;
}

/** A buoy's record over the span that was fitted, less its tide, with the two sources' waves there. m */
interface FittedWaveform {
  readonly times: readonly number[];
  readonly observed: readonly number[];
  readonly fitted: readonly number[];
  readonly seismic: readonly number[];
}

export interface GaugeSummary {
  readonly name: string;
  /** Whether the source was fitted to it. `note` says why not. */
  readonly used: boolean;
  readonly note: string;
  /** Absent until a wave is detected. */
  readonly reading?: Reading;
  /** The share of the record's variance that the fitted source explains. */
  readonly varianceReduction?: number;
  readonly waveform?: FittedWaveform;
}

/** A unit source. Columns run along the strike, and rows down the dip. */
export interface TileSummary {
  readonly column: number;
  readonly row: number;
  readonly lon: number;
  readonly lat: number;
  /** m */
  readonly slip: number;
  readonly seismicSlip: number;
  /** Too few buoys have seen its wave for it to slip less than the seismic estimate. */
  readonly unseen: boolean;
}

/** `summary.fit`: what the records of sea level did to the forecast. */
export interface FitSummary {
  /**
   * - `fitted`: the forecast is that of the fitted source.
   * - `raise-only`: so it is, but no height is below the seismic forecast's, since there is one buoy, or they do not all agree.
   * - `seismic`: no record was of use, and the seismic forecast stands.
   */
  readonly status: 'fitted' | 'raise-only' | 'seismic';
  /** The same in a sentence or two. */
  readonly note: string;
  /** The time of the last sample that was looked at, s after the origin. */
  readonly until: number;
  readonly seismicMagnitude: number;
  /** Of the fitted slip, at a rigidity of 40 GPa. */
  readonly magnitude?: number;
  readonly gauges: readonly GaugeSummary[];
  readonly tiles: readonly TileSummary[];
}
