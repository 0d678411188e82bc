/** The files of grids/<name>/. */
import { writeFile } from 'node:fs/promises';
import type { Crs, Raster } from '../formats/rasters/raster.ts';
import type { GridOutcome } from './outcome.ts';

/** Files by their paths within an output folder, each as a function that writes it to the path given. */
export type FileWriters = Readonly<Record<string, (path: string) => Promise<void>>>;

export interface RasterLabels {
  readonly description: string;
  readonly unit: string;
}

const OUTLINE = 'inundation.geojson';
const BREAKING = 'breaking.tif';

const RASTERS: Readonly<Record<string, RasterLabels & { values: (grid: GridOutcome) => Float32Array }>> = {
  'max-amplitude.tif': { description: 'Highest water level', unit: 'm', values: ({ maxSurface }) => maxSurface },
  'min-amplitude.tif': { description: 'Lowest water level', unit: 'm', values: ({ flow }) => flow!.minSurface },
  'max-depth.tif': { description: 'Greatest depth of water', unit: 'm', values: ({ flow }) => flow!.maxDepth },
  'flood-depth.tif': {
    description: 'Greatest depth of water over land',
    unit: 'm',
    values: ({ flow, land }) => flow!.maxDepth.map((depth, cell) => (land?.[cell] ? depth : Number.NaN)),
  },
  'max-speed.tif': { description: 'Fastest current', unit: 'm/s', values: ({ flow }) => flow!.maxSpeed },
  'arrival-time.tif': { description: 'Arrival after the origin', unit: 's', values: ({ arrival }) => arrival },
  [BREAKING]: { description: 'When a wave first broke', unit: 's', values: ({ firstBreaking }) => firstBreaking! },
};

const rastersOf = (breaking: boolean): string[] => Object.keys(RASTERS).filter((file) => breaking || file !== BREAKING);

/** A name is the user's text, so whatever a path would act on is written as in a URL. */
export function nameInPath(name: string): string {
  const encoded = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`;
  return name.replace(/[\p{Cc}/\\:*?"<>|%]|^\.|[. ]$/gu, encoded);
}

export const gridFolder = (name: string): string => `grids/${nameInPath(name)}`;

export function gridFileNames(name: string, breaking = false): string[] {
  return [...rastersOf(breaking), OUTLINE].map((file) => `${gridFolder(name)}/${file}`);
}

export async function writeRaster(
  path: string,
  raster: Raster,
  labels: RasterLabels,
  crs: Crs | undefined,
): Promise<void> {
  const { encodeGeoTiff } = await import('../formats/rasters/write-geotiff.ts');
  await writeFile(path, await encodeGeoTiff(raster, { ...labels, crs: crs?.epsg }));
}

/** Nothing for a grid that kept no flow, which is a linear outermost one. */
export function gridFiles(grid: GridOutcome, crs: Crs | undefined): FileWriters {
  if (!grid.flow) return {};
  const { name, geometry } = grid;
  const rasters = rastersOf(grid.firstBreaking !== undefined).map((file) => {
    const { values, ...labels } = RASTERS[file]!;
    const write = (path: string): Promise<void> => writeRaster(path, { geometry, values: values(grid) }, labels, crs);
    return [`${gridFolder(name)}/${file}`, write];
  });
  const outline = async (path: string): Promise<void> => {
    const { inundationOf } = await import('./inundation.ts');
    await writeFile(path, `${JSON.stringify(await inundationOf(grid, crs))}\n`);
  };
  return { ...Object.fromEntries(rasters), [`${gridFolder(name)}/${OUTLINE}`]: outline };
}
