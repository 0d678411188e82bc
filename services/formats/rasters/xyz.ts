/** A regular grid as lines of x, y and z, in any order. Each point is the centre of a cell. */
import { InputError } from '../../../solver/errors.ts';
import { isComment, quoted } from '../text.ts';
import { heldGrid, type StoredGrid } from './raster.ts';
import { numberIn, unlessBlank } from './text-numbers.ts';

/** Lines of titles and column names that may stand above the points. */
const MOST_HEADER_LINES = 50;
const LONGEST_LINE = 2000;
/** The share of a step by which a rounded coordinate may miss its node. */
const ROUNDING = 0.15;
/** Points that fill less of their grid than this are scattered soundings. */
const LEAST_FILL = 0.05;
const REGRID = 'Grid scattered points first, with gdal_grid or GMT.';

/** Commas separate fields only where nothing else does, for elsewhere they may be decimal. */
function fieldsOf(line: string): string[] {
  const spaced = line.split(/\s+/);
  const commas = spaced.length < 3 || /,\s|\s,/.test(line);
  const comma = line.includes('"') ? /,(?=(?:[^"]*"[^"]*")*[^"]*$)/ : ',';
  const fields = line.includes(';') ? line.split(';') : commas ? line.split(comma) : spaced;
  while (fields.at(-1) === '' && fields.length > 3) fields.pop();
  return fields.map((field) => field.replaceAll('"', '').trim());
}

/** Where x, y and z stand, if the header names them. */
function columnOrder(header: string): number[] | undefined {
  const names = fieldsOf(header.slice(0, LONGEST_LINE).replace(/^[#%\s]+|\s*[([].*?[)\]]/g, ''));
  const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
  const [x, y] = [find(/^(x|lon|lng|long|longitude|easting)(_|$)/i), find(/^(y|lat|latitude|northing)(_|$)/i)];
  const z = names.length === 3 ? 3 - x - y : find(/^(z|elev\w*|depth|height|topo\w*|bathy\w*)(_|$)/i);
  return Math.min(x, y, z) >= 0 ? [x, y, z] : undefined;
}

function readPoints(text: string, path: string): [number[], number[], number[]] {
  const points: [number[], number[], number[]] = [[], [], []];
  let order: number[] | undefined;
  let [number, width, marks] = [0, 0, 0];
  for (const [raw] of text.matchAll(/[^\n]*\n?/g)) {
    number++;
    const line = raw.trim();
    const started = points[0].length > 0;
    if (/^[,;\s]*$/.test(line) || (started && (line.startsWith('%') || isComment(line)))) continue;
    const fields = line.length > LONGEST_LINE ? [] : fieldsOf(line);
    const words = (order ?? [0, 1, 2]).map((column) => fields[column]);
    const numbers = words.map((word) => (word === '' ? Number.NaN : numberIn(word ?? '')));
    const [x, y, z] = numbers;
    const shaped = started ? fields.length === width : order !== undefined || fields.length === 3;
    if (shaped && Number.isFinite(x! + y!) && z !== undefined) {
      for (const word of words) marks |= (word!.includes('.') ? 1 : 0) | (word!.includes(',') ? 2 : 0);
      if (marks === 3) {
        throw new InputError(
          `${path}, line ${number}: numbers have both points and commas. Use one decimal mark only.`,
        );
      }
      width = fields.length;
      points[0].push(x!);
      points[1].push(y!);
      points[2].push(unlessBlank(z));
    } else if (started || (shaped && numbers.filter(Number.isFinite).length === 2)) {
      const advice = text.trimEnd().endsWith(line)
        ? 'Is the file truncated?'
        : 'Write plain numbers, and NaN for no z.';
      throw new InputError(`${path}, line ${number}: ${quoted(line)} is not x, y and z. ${advice}`);
    } else if (number > MOST_HEADER_LINES) break;
    else order = columnOrder(line) ?? order;
  }
  return points;
}

/** The even steps on which the coordinates lie. Whole rows or columns may be missing. */
function axisThrough(
  coordinates: number[],
  name: string,
  path: string,
): { first: number; step: number; count: number } {
  const sorted = Float64Array.from(new Set(coordinates)).sort();
  const [first, range] = [sorted[0]!, sorted.at(-1)! - sorted[0]!];
  const gaps = sorted
    .subarray(1)
    .map((value, index) => value - sorted[index]!)
    .filter((gap) => gap > range * 1e-7);
  if (gaps.length === 0) {
    throw new InputError(`${path}: every point has ${name} = ${first}, and a grid needs two. Is the file truncated?`);
  }
  const usual = gaps.toSorted()[Math.floor((gaps.length - 1) / 2)]!;
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / usual), 0);
  const step = range / steps;
  const stray = sorted.find(
    (value) => Math.abs((value - first) / step - Math.round((value - first) / step)) > ROUNDING,
  );
  if (stray !== undefined) throw new InputError(`${path}: ${name} is not evenly spaced (at ${stray}). ${REGRID}`);
  return { first, step, count: steps + 1 };
}

/** Longitudes of a grid across 180° that are written on both sides of it, made to rise without a break. */
function unbroken(xs: number[]): number[] {
  const sorted = Float64Array.from(new Set(xs)).sort();
  const atSeam = sorted[0]! >= -180 && sorted[0]! < -179 && sorted.at(-1)! > 179 && sorted.at(-1)! <= 180;
  const gap = sorted.findIndex((x, index) => sorted[index + 1]! - x > 30);
  return atSeam && gap >= 0 && sorted.length > 12 ? xs.map((x) => (x <= sorted[gap]! ? x + 360 : x)) : xs;
}

/** Undefined when the text holds no such points. */
export function parseXyz(text: string, path: string): StoredGrid | undefined {
  const [written, ys, zs] = readPoints(text, path);
  if (zs.length === 0) return undefined;
  if (zs.every(Number.isNaN)) throw new InputError(`${path}: no point has a z value.`);
  const xs = unbroken(written);
  const [x, y] = [axisThrough(xs, 'x', path), axisThrough(ys, 'y', path)];
  const size = x.count * y.count;
  if (zs.length < LEAST_FILL * size) {
    throw new InputError(`${path}: its ${zs.length} points do not fill a grid of ${x.count} × ${y.count}. ${REGRID}`);
  }
  const values = new Float32Array(size).fill(Number.NaN);
  const given = new Uint8Array(size);
  const [columnOf, rowOf] = [x, y].map((axis) => (at: number) => Math.round((at - axis.first) / axis.step));
  for (const [point, z] of zs.entries()) {
    const cell = rowOf!(ys[point]!) * x.count + columnOf!(xs[point]!);
    if (given[cell] && !Object.is(values[cell], Math.fround(z))) {
      throw new InputError(`${path}: (${xs[point]}, ${ys[point]}) has two different values. Remove one.`);
    }
    values[cell] = z;
    given[cell] = 1;
  }
  // A file that was cut short lacks only the end of the last row or column that it lists, and a corner with it.
  const cutShort = (along: number[], length: number): boolean => {
    const tail = zs.length % length;
    return tail > 0 && size - zs.length === length - tail && along.slice(-tail).every((at) => at === along.at(-1));
  };
  const lacksCorner = [0, x.count - 1, size - x.count, size - 1].some((cell) => !given[cell]);
  if (lacksCorner && (cutShort(ys, x.count) || cutShort(xs, y.count))) {
    throw new InputError(
      `${path}: the file is truncated: it ends ${size - zs.length} points short of a grid of ${x.count} × ${y.count}. ` +
        'Copy it again or, if those points have no data, list them with NaN.',
    );
  }
  const [west, south] = [x.first - x.step / 2, y.first - y.step / 2];
  return heldGrid({ west, south, dx: x.step, dy: y.step, columns: x.count, rows: y.count }, values);
}
