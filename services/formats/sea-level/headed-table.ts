import { InputError } from '../../../solver/errors.ts';
import { parseDecimal } from '../numbers.ts';
import { parseTable, type TableRow } from '../table.ts';
import { parseUtc } from '../time.ts';
import { METRES, SECONDS, scaleOf } from '../units.ts';
import { isBlankLevel, type Rows, unlessFill } from './record.ts';

/** CO-OPS heads its columns `Date Time, Water Level`, or `t,v`, or on its tsunami pages `DATE,TIME,1MIN,6MIN`. */
const COLUMNS = {
  date: ['date'],
  time: ['datetime', 'timestamputc', 'timestamp', 'timeutc', 'time', 't', 'seconds'],
  level: [
    ...['waterlevel', 'verified', '1min', 'height', 'v', 'sealevel', 'level'],
    ...['residual', 'elevation', 'eta', 'prediction'],
  ],
  spare: ['preliminary', '6min'],
};

type Row = TableRow<keyof typeof COLUMNS>;

const UTC = { utc: 1, gmt: 1 };
/** No record lasts a year, so larger times count from some other moment than the origin. s */
const LATEST = 3e7;

/** Only CO-OPS's tsunami pages are known to put the month first. Elsewhere 03/11/2011 could be either. */
function utcOf(row: Row, monthFirst: boolean): number {
  const text = `${row.text('date')} ${row.text('time')}`.trim().replace(/ (\d):/, ' 0$1:');
  const dated = monthFirst ? text.replace(/^(\d\d?)\/(\d\d?)\/(\d{4})/, '$3/$1/$2') : text;
  const iso = dated.replace(
    /^(\d{4})\/(\d\d?)\/(\d\d?)/,
    (_, year: string, month: string, day: string) => `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`,
  );
  return parseUtc(iso, row.where) / 1000;
}

function secondsOf(row: Row, scale: number): number {
  const seconds = scale * row.number('time');
  if (Math.abs(seconds) < LATEST) return seconds;
  throw new InputError(`${row.where}: the time is ${seconds} s. Give seconds after the origin, or UTC in ISO 8601.`);
}

/** Whether a line near the top names a column of times and one of levels. */
export function hasHeadings(text: string): boolean {
  const words = (line: string): string[] =>
    [/[,;\t|]/, /\s+/].flatMap((separator) =>
      line.split(separator).map((title) => title.toLowerCase().replace(/[([].*|[_/ ](m|cm|mm|s|min)\W*$|[\W_]/g, '')),
    );
  return text
    .slice(0, 5000)
    .split('\n')
    .map(words)
    .some((titles) => [COLUMNS.time, COLUMNS.level].every((aliases) => aliases.some((each) => titles.includes(each))));
}

/** The rows of a table with a column of times, in UTC or after the origin, and one of levels. */
export function tableRows(text: string, name: string): Rows {
  // Otherwise the words of CO-OPS's headings would pass for columns between blanks.
  const joined = text.replace(/\bdate time(?="?\s*[,;\t|])/i, 'DateTime').replace(/\bwater level\b/gi, 'WaterLevel');
  const { columns, rows, lacks } = parseTable(joined, name, COLUMNS);
  if (!columns.time) throw lacks('time');
  if (!columns.level) throw lacks('level');
  const counted = Object.hasOwn(SECONDS, columns.time.unit ?? '') || rows.slice(0, 5).some(isNumber);
  const dated = Boolean(columns.date) || !counted;
  const metres = scaleOf(columns.level.unit, METRES, `${name}: the level`, 'm');
  const seconds = scaleOf(columns.time.unit, dated ? UTC : SECONDS, `${name}: the time`, dated ? 'UTC' : 's');
  const monthFirst = columns.level.alias === '1min';
  const level = (row: Row): number => {
    const column = (['level', 'spare'] as const).find((each) => !isBlankLevel(row.text(each)));
    return column ? metres * unlessFill(row.number(column)) : Number.NaN;
  };
  return {
    clock: dated ? 'utc' : 'origin',
    rows: rows.map((row) => () => ({
      time: dated ? utcOf(row, monthFirst) : secondsOf(row, seconds),
      level: level(row),
    })),
  };
}

function isNumber(row: Row): boolean {
  return parseDecimal(row.text('time').replace(',', '.')) !== undefined;
}
