import { InputError } from '../../../solver/errors.ts';
import type { Subfault } from '../../../solver/source/earthquake.ts';
import { parseTable, type Table, type TableRow } from '../table.ts';
import { METRES, SECONDS, scaleOf, type Units } from '../units.ts';
import type { FaultModel, SuppliedColumns } from './fault-model.ts';
import { checkedSubfault } from './subfault-checks.ts';
import { movedInPlane } from './subfault-geometry.ts';

const COLUMNS = {
  lon: ['lonc', 'lon', 'longitude', 'long', 'lng'],
  lat: ['latc', 'lat', 'latitude'],
  depth: ['depthc', 'depth', 'z'],
  length: ['length', 'len'],
  width: ['width', 'wid'],
  strike: ['strike'],
  dip: ['dip'],
  rake: ['rake'],
  slip: ['slip'],
  start: ['start', 'starttime', 'trup', 'ontime'],
  rise: ['rise', 'risetime', 'tris'],
  // These three mark other people's layouts, whose conventions differ from ours.
  fall: ['tfal'],
  unitSource: ['unitsrc', 'unitsource'],
  catalogueUrl: ['filenameurl'],
};

type Column = keyof typeof COLUMNS;

const SUPPLIABLE = ['depth', 'length', 'width', 'strike', 'dip', 'rake'] as const;

const DEGREES = { deg: 1, degree: 1, degrees: 1, '°': 1, dd: 1, '°e': 1, '°n': 1, e: 1, n: 1 };

export function isSubfaultTable(text: string): boolean {
  const words = /(?<![a-z])(?:lonc?|longitude|latc?|latitude|depthc?|length|width|strike|dip|rake|slip)(?![a-z])/gi;
  // A catalogue of earthquakes has a position and a depth too.
  const isHeader = (line: string): boolean =>
    (!/[{}]/.test(line) && (line.match(words)?.length ?? 0) >= (/\bmag/i.test(line) ? 5 : 2)) ||
    /unit.?source.*slip/i.test(line);
  return text.slice(0, 100_000).split('\n', 200).some(isHeader);
}

/** A table with one subfault a row, placed by its centre. A unit in a heading is obeyed. */
export function parseSubfaultTable(text: string, name: string, supplied: SuppliedColumns): FaultModel {
  const table = parseTable(text, name, COLUMNS);
  const { columns } = table;
  checkColumns(table, supplied, name);
  const warnings = SUPPLIABLE.filter((column) => columns[column] && supplied[column] !== undefined).map(
    (column) => `${name} has a ${column} column, so --${column} is not used.`,
  );
  const usgsLayout = columns.fall !== undefined && columns.slip?.unit === undefined;
  if (usgsLayout) warnings.push(`${name} has the columns of a USGS .param file, so slip is read as cm.`);
  const siftLayout = columns.unitSource && columns.depth?.alias !== 'depthc';
  if (siftLayout) {
    warnings.push(`${name} lists NOAA unit sources, so positions are read as the bottom edge and depths as the top.`);
  }

  const read = (row: TableRow<Column>, column: Column, units: Units, base: string): number => {
    if (!columns[column]) return supplied[column as keyof SuppliedColumns]!;
    const unit = columns[column].unit ?? (column === 'slip' && usgsLayout ? 'cm' : base);
    const scale = scaleOf(unit, units, `${name}: the ${column} column`, base);
    return unit === base ? row.number(column) : (row.number(column) * scale) / units[base]!;
  };
  const subfaults = table.rows.map((row) => {
    const angle = (column: Column): number => read(row, column, DEGREES, 'degrees');
    const km = (column: Column): number => read(row, column, METRES, 'km');
    const metres = (column: Column): number => read(row, column, METRES, 'm');
    const seconds = (column: Column): number => (row.text(column) ? read(row, column, SECONDS, 's') : 0);
    const listed = {
      lon: angle('lon'),
      lat: angle('lat'),
      depthKm: km('depth'),
      lengthKm: km('length'),
      widthKm: km('width'),
      strikeDegrees: angle('strike'),
      dipDegrees: angle('dip'),
      rakeDegrees: angle('rake'),
      slip: metres('slip'),
      ...(row.text('start') && { start: seconds('start') }),
      ...(row.text('rise') && { rise: seconds('rise') + seconds('fall') }),
    };
    if (listed.depthKm < 0) {
      throw new InputError(`${row.where}: depth is ${listed.depthKm} km. Depth is positive downwards.`);
    }
    const subfault = checkedSubfault(listed, row.where);
    return siftLayout ? centreOfUnitSource(subfault) : subfault;
  });
  return { subfaults, warnings: [...warnings, ...repeatWarnings(table, subfaults)] };
}

function checkColumns({ columns, lacks }: Table<Column>, supplied: SuppliedColumns, name: string): void {
  if (columns.catalogueUrl) {
    throw new InputError(`${name} is NOAA's catalogue of unit sources, not an earthquake. List only those that slip.`);
  }
  for (const column of ['lon', 'lat', 'slip'] as const) {
    if (!columns[column]) throw lacks(column, `Subfaults need lon,lat,${SUPPLIABLE},slip.`);
  }
  const missing = SUPPLIABLE.filter((column) => !columns[column] && supplied[column] === undefined);
  if (missing.length > 0) {
    const flags = missing.map((column) => `--${column}`).join(' ');
    throw lacks(missing.join(' or '), `Add what is missing, or give one value for all rows with ${flags}.`);
  }
}

/** NOAA gives the position of the middle of the bottom edge, but the depth of the top edge. */
function centreOfUnitSource(listed: Subfault): Subfault {
  return { ...movedInPlane(listed, 0, -0.5), depthKm: movedInPlane(listed, 0, 0.5).depthKm };
}

/** A row pasted twice doubles its slip. */
function repeatWarnings({ rows }: Table<Column>, subfaults: readonly Subfault[]): string[] {
  const seen = new Map<string, number>();
  for (const [index, subfault] of subfaults.entries()) {
    const key = JSON.stringify(subfault);
    const { line, where } = rows[index]!;
    if (seen.has(key) && subfault.slip !== 0) return [`${where} repeats line ${seen.get(key)}. Their slips add up.`];
    seen.set(key, line);
  }
  return [];
}
