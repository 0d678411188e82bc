/** Numbers as files store them, and their conversion to values. */

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type SampleType = keyof typeof ARRAYS;

export function isSampleType(name: string): name is SampleType {
  return name in ARRAYS;
}

export function sizeOf(type: SampleType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** Turns samples of `size` bytes from one byte order to the other, in place. */
export function swapBytes(bytes: Uint8Array, size: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (size === 2) buffer.swap16();
  if (size === 4) buffer.swap32();
  if (size === 8) buffer.swap64();
}

export function asNumbers(samples: ArrayLike<number> | BigInt64Array | BigUint64Array): ArrayLike<number> {
  const wide = samples instanceof BigInt64Array || samples instanceof BigUint64Array;
  return wide ? Float64Array.from(samples as Iterable<bigint>, Number) : samples;
}

/** The samples in aligned bytes. Big-endian bytes are swapped in place. */
export function samplesIn(bytes: Uint8Array, type: SampleType, littleEndian: boolean): ArrayLike<number> {
  if (!littleEndian) swapBytes(bytes, sizeOf(type));
  return asNumbers(new ARRAYS[type](bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / sizeOf(type)));
}

/** value = sample × scale + offset, unless the sample is a mark of missing data or lies outside the valid range. */
export interface Packing {
  readonly scale: number;
  readonly offset: number;
  readonly missing: readonly number[];
  readonly valid?: readonly [number, number];
}

/** `length` samples from `from`, `stride` apart. */
interface Run {
  readonly from: number;
  readonly stride: number;
  readonly length: number;
}

/** No height or depth comes near this, while the blanks of Surfer, NetCDF and most GIS programs lie beyond it. */
export const BLANK = 1e30;

/** Writes the values of a run of samples into `values`, starting at `to`. */
export function unpack(samples: ArrayLike<number>, run: Run, packing: Packing, values: Float32Array, to: number): void {
  const { scale, offset, missing, valid: [least, most] = [-BLANK, BLANK] } = packing;
  const [first = Number.NaN, ...others] = missing;
  const several = others.length > 0;
  const { from, stride, length } = run;
  for (let i = 0; i < length; i++) {
    const sample = samples[from + i * stride]!;
    const absent = sample === first || sample < least || sample > most || (several && others.includes(sample));
    values[to + i] = absent ? Number.NaN : sample * scale + offset;
  }
}

/** As in `cm/s`, `cm s-1` and `centimeters per second`. */
const PER_SECOND = /( ?\/ ?| per )s(ec(ond)?)?$|[ .]s(ec(ond)?)?(\^|\*\*)?-1$/;

/** The size of a unit of length or speed that a file names, in m or m/s. Anything else is left as it is. */
export function metresPer(unit: string | undefined): number {
  const name = (unit ?? '').trim().toLowerCase().replace(PER_SECOND, '');
  if (/^(kn|kts?|knots?)$/.test(name)) return 1852 / 3600;
  if (/^(km|kilomet(er|re)s?)$/.test(name)) return 1000;
  if (/^(cm|centimet(er|re)s?)$/.test(name)) return 0.01;
  if (/^(mm|millimet(er|re)s?)$/.test(name)) return 0.001;
  if (/^(ft|foot|feet|international[ _]f(oo|ee)t)$/.test(name)) return 0.3048;
  if (/^(us[ _-]?(survey[ _])?(ft|foot|feet)|ftus|foot_us)$/.test(name)) return 1200 / 3937;
  if (/^fathoms?$/.test(name)) return 1.8288;
  return 1;
}
