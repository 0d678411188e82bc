import { expect, test } from 'vitest';
import { metresPer } from '../../services/formats/rasters/samples.ts';

test.for([
  ['m s-1', 1],
  ['cm/s', 0.01],
  ['cm s-1', 0.01],
  ['cm.s^-1', 0.01],
  ['Centimeters per second', 0.01],
  ['ft/sec', 0.3048],
  ['knots', 0.514444],
  ['fathoms', 1.8288],
])('a raster in %s is converted to metres and seconds', ([unit, size]) => {
  expect(metresPer(unit)).toBeCloseTo(size, 6);
});
