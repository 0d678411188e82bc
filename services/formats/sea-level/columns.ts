import { InputError } from '../../../solver/errors.ts';
import { parseDecimal, requireDecimal } from '../numbers.ts';
import { quoted } from '../text.ts';
import { utcFromFields } from '../time.ts';
import { levelOf, type Rows, type Sample } from './record.ts';

/** NDBC's types of sample, best first: 1-minute means, 15-second values, and the 15-minute values of standard mode. */
const NDBC_TYPES = [2, 3, 1];
const NDBC_COLUMNS = 8;
/** Rows are looked for among this many lines, below any titles. */
const LINES_SEARCHED = 50;

/** A unit other than seconds and metres, as a heading writes one. "1 min samples" and "Ft Point" name none. */
const OTHER_UNIT =
  /(?:[([_/]|\bin )\s*(?:[cm]m|ft|min|hr?)(?![a-z:/])|(?<![a-z]|\d[\s-]*)(?:cm|feet|minutes|hours)(?![a-z])/i;

interface Line {
  readonly where: string;
  readonly cells: readonly string[];
}

/** Commas are decimal marks where something else separates. */
function cellsOf(line: string): string[] {
  const bare = line.replaceAll('"', '').replace(/^\s+|[\s,;]+$/g, '');
  const commasSeparate = /,\s|\s,/.test(bare) || !/[\s;]/.test(bare);
  return commasSeparate ? bare.split(/\s*,\s*|\s+/) : bare.replaceAll(',', '.').split(/\s*;\s*|\s+/);
}

function isNumeric(cells: readonly string[]): boolean {
  return cells.length > 1 && cells.slice(0, -1).every((cell) => parseDecimal(cell) !== undefined);
}

function checkWidth({ where, cells }: Line, width: number): void {
  if (cells.length !== width) throw new InputError(`${where}: expected ${width} values but found ${cells.length}.`);
}

/** `YY MM DD hh mm ss T HEIGHT`, in UTC and metres of water. */
function ndbcSample(line: Line): Sample {
  const { where, cells } = line;
  checkWidth(line, NDBC_COLUMNS);
  const [year = 0, ...fields] = cells.slice(0, 7).map((cell, at) => requireDecimal(cell, `value ${at + 1}`, where));
  const rank = NDBC_TYPES.indexOf(fields.pop()!);
  if (rank < 0) throw new InputError(`${where}: the type of sample is ${cells[6]}, not 1, 2 or 3.`);
  const time = utcFromFields([year < 100 ? 2000 + year : year, ...fields], where) / 1000;
  return { time, level: levelOf(cells[7]!, where), rank, ...(rank === 0 && { period: 60 }) };
}

function seriesSample(line: Line): Sample {
  const { where, cells } = line;
  if (cells.length > 1) checkWidth(line, 2);
  return { time: requireDecimal(cells[0], 'the time', where), level: levelOf(cells[1] ?? '', where) };
}

function numericLines(text: string, name: string): Line[] {
  const lines = text.split('\n').map((line, at) => ({ where: `${name}, line ${at + 1}`, cells: cellsOf(line) }));
  const first = lines.slice(0, LINES_SEARCHED).findIndex(({ cells }) => isNumeric(cells));
  return first < 0 ? [] : lines.slice(first).filter(({ cells }) => /^[^#%]/.test(cells[0]!));
}

/** The rows of NDBC's DART text, if that is what the text is. */
export function ndbcRows(text: string, name: string): Rows | undefined {
  const head = numericLines(text.slice(0, 100 * LINES_SEARCHED), name);
  const dated = ({ cells }: Line): boolean =>
    cells.length === NDBC_COLUMNS && cells.slice(0, 7).every((cell) => /^\d{1,4}$/.test(cell));
  if (!head.some(dated) && !/^\W*YY\W+MM\W+DD\W+hh\W+mm\W+ss\W+T\W+HEIGHT/im.test(text.slice(0, 1000)))
    return undefined;
  return { clock: 'utc', rows: numericLines(text, name).map((line) => () => ndbcSample(line)) };
}

/** The words just above bare columns are passed over, unless they say that the numbers are in other units. */
function checkHeading(text: string, name: string): void {
  const top = text.split('\n', LINES_SEARCHED);
  const first = top.findIndex((line) => isNumeric(cellsOf(line)));
  const at = top.slice(0, first).findLastIndex((line) => /[a-z]/i.test(line));
  if (!OTHER_UNIT.test(top[at]?.slice(0, 200) ?? '')) return;
  throw new InputError(
    `${name}, line ${at + 1}: ${quoted(top[at]!.trim())} names a unit other than seconds and metres, but not columns that are known. ` +
      'Head them as in "time (min),level (cm)".',
  );
}

/** The rows of two bare columns, seconds after the origin and metres, if that is what the text is. */
export function seriesRows(text: string, name: string): Rows | undefined {
  const lines = numericLines(text, name);
  if (lines[0]?.cells.length !== 2) return undefined;
  checkHeading(text, name);
  return { clock: 'origin', rows: lines.map((line) => () => seriesSample(line)) };
}
