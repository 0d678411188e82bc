import { InputError } from '../../../solver/errors.ts';
import { parseDecimal } from '../numbers.ts';
import { quoted } from '../text.ts';
import { BLANK } from './samples.ts';

/** The number in a word, which may have a decimal comma, a Fortran exponent or a typeset minus. NaN is a number here. */
export function numberIn(word: string): number | undefined {
  const plain = Number(word);
  // `Number` is quick, but also takes empty text and integers such as 0x1F.
  if (Number.isFinite(plain) && word !== '' && !(word.charCodeAt(1) > 57 && word[0] === '0')) return plain;
  return /^[+-]?nan$/i.test(word) ? Number.NaN : parseDecimal(word.replace(',', '.'));
}

export function unlessBlank(value: number): number {
  return Math.abs(value) > BLANK ? Number.NaN : value;
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Calls `take` with each of the columns × rows numbers that make up the rest of a text, however its lines break. */
export function readValues(
  { path, text, start }: { readonly path: string; readonly text: string; readonly start: number },
  { columns, rows }: { readonly columns: number; readonly rows: number },
  take: (value: number, column: number, row: number) => void,
): void {
  const words = /\S+/g;
  words.lastIndex = start;
  let count = 0;
  for (let match = words.exec(text); match; match = words.exec(text), count++) {
    const value = numberIn(match[0]);
    if (value === undefined || count === columns * rows) {
      const cause =
        value === undefined
          ? `${quoted(match[0])} is not a number. Values must be separated by spaces.`
          : `there are more values than the header's ${columns} × ${rows}. Correct the header.`;
      throw new InputError(`${path}, line ${lineAt(text, match.index)}: ${cause}`);
    }
    take(unlessBlank(value), count % columns, Math.floor(count / columns));
  }
  if (count < columns * rows) throw tooFewValues(path, columns, rows);
}

function tooFewValues(path: string, columns: number, rows: number): InputError {
  return new InputError(
    `${path}: the file is truncated: it has fewer values than its header's ${columns} × ${rows}. Copy or download it again.`,
  );
}

/** Room for a text grid's values, once its header's size is seen to be possible. */
export function allocateValues(path: string, text: string, columns: number, rows: number): Float32Array {
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0)) {
    throw new InputError(
      `${path}: the header gives ${columns} columns and ${rows} rows. Both must be whole and above 0.`,
    );
  }
  if (2 * columns * rows > text.length) throw tooFewValues(path, columns, rows);
  return new Float32Array(columns * rows);
}
