import { dataFileIn } from '../validation/data-folder.ts';

/** The Pacific case. With a data folder it has Yamazaki's slip model and twenty buoys, and otherwise it is a replay. */

export const PACIFIC = { west: 120, east: 292, south: -60, north: 65 } as const;
export const PACIFIC_EVENT = 'tohoku2011';

export function pacificFiles(data: string): { file: string; stations: string } {
  return {
    file: dataFileIn(data, 'ocean/sources/tohoku2011/yamazaki2018_rupture_summary.csv'),
    stations: dataFileIn(data, 'cases/pacific/tohoku2011.csv'),
  };
}
