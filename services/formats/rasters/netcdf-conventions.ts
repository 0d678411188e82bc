/** What the attributes of the CF conventions say about a variable. */
import { type Attributes, numbersOf, textOf, type Variable } from './netcdf-dataset.ts';
import { BLANK, type Packing, type SampleType } from './samples.ts';

/** What the netCDF library leaves in cells that were never written. */
const DEFAULT_FILL: Partial<Record<SampleType, number>> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
};

/** How a variable's samples become values, given the length of its unit. */
export function packingOf({ attributes, type }: Variable, unit: number): Packing {
  const stored = (name: string): readonly number[] =>
    numbersOf(attributes, name).map((value) => (type === 'float32' ? Math.fround(value) : value));
  const [scale = 1] = numbersOf(attributes, 'scale_factor');
  const [offset = 0] = numbersOf(attributes, 'add_offset');
  const [fill = DEFAULT_FILL[type] ?? Number.NaN] = stored('_FillValue');
  const [least = stored('valid_min')[0] ?? -BLANK, most = stored('valid_max')[0] ?? BLANK] = stored('valid_range');
  return {
    scale: scale * unit,
    offset: offset * unit,
    missing: [...new Set([fill, ...stored('missing_value')])],
    // Writers disagree on whether the range of packed data is before or after unpacking.
    ...(scale === 1 && offset === 0 && { valid: [least, most] }),
  };
}

/** The coordinate system in a grid mapping's attributes, as `StoredGrid.crs` wants it. */
export function crsOfMapping(mapping: Attributes | undefined): string | undefined {
  const names = ['crs_wkt', 'spatial_ref', 'epsg_code', 'proj4', 'proj4text', 'esri_pe_string'];
  const definition = names.map((name) => textOf(mapping, name)).find(Boolean) ?? numbersOf(mapping, 'epsg_code')[0];
  if (definition) return String(definition);
  const kind = textOf(mapping, 'grid_mapping_name');
  return kind === 'latitude_longitude' ? 'EPSG:4326' : kind;
}
