import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inamura, scratchFolder } from '../support/command.ts';
import { sharedData } from '../support/shared.ts';

const validate = (...args: string[]) => inamura(['validate', ...args, '--backend', 'cpu', '--threads', '1']);
const USGS = 'ocean/sources/usgs-format-samples/000714t';

/** A data folder with one fault that slips a metre, and displacements that cannot be its own. */
function inventedData(displacements: string) {
  const folder = scratchFolder();
  mkdirSync(join(folder, USGS), { recursive: true });
  const fault = 'lon,lat,depth,length,width,strike,dip,rake,slip\n-70,-23,20,50,20,0,20,90,1\n';
  for (const file of ['p000714t.param', 'p000714t.fsp', 'FFM.geojson']) writeFileSync(join(folder, USGS, file), fault);
  writeFileSync(join(folder, USGS, 'p000714t.disp'), displacements);
  return folder;
}

test('prints each check beside its limit, and says why a case was skipped', async () => {
  const { status, stdout } = await validate('OKADA', 'bp7');
  expect(status).toBe(0);
  expect(stdout).toMatch(/okada +Dip 70°.* at most 0.5 +ok/);
  expect(stdout).toMatch(/bp7 +skipped: needs --data/);
  expect(stdout).toContain('1 passed, 0 failed, 1 skipped');
});

test('exits 1 when a check fails', async () => {
  const { status, stdout } = await validate('usgs-displacement', '--json', '--data', inventedData('-70 -23 0 5 5 5\n'));
  expect(status).toBe(1);
  const { ok, cases } = JSON.parse(stdout);
  expect([ok, cases[0].status]).toEqual([false, 'failed']);
  expect(cases[0].checks[0]).toMatchObject({ ok: false, unit: '%', limit: { atMost: 1 } });
});

test('skips a long case under --quick, without asking for its files', async () => {
  const { status, stdout } = await validate('bp9', '--quick', '--data', inventedData(''));
  expect(status).toBe(0);
  expect(stdout).toMatch(/bp9 +skipped: long/);
});

test.for([
  ['an unknown case', () => ['bp99'], /no case "bp99".*bp1/],
  ['a folder that is not there', () => ['okada', '--data', join(scratchFolder(), 'none')], /no such folder/],
  ['a folder of other things', () => ['okada', '--data', scratchFolder()], /no validation data/],
  ["a folder without a case's files", () => ['bp7', '--data', inventedData('')], /has no lab\/bp7-monai/],
  ['a table cut short', () => ['usgs-displacement', '--data', inventedData('1 2 3 4 5 6\n1 2 3')], /disp, line 2/],
  ['a file in place of the plot folder', () => ['okada', '--plots', import.meta.filename], /--plots/],
] as const)('exits 2 on %s', async ([, args, cause]) => {
  const { status, stdout, stderr } = await validate(...args());
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(cause);
});

test.for([[['validate', 'open-edge']], [['doctor']]])(
  '%s refuses a number of threads that cannot be',
  async ([args]) => {
    const refusal = { status: 2, stdout: '', stderr: expect.stringMatching(/--threads is 1.5/) };
    expect(await inamura([...args, '--threads', '1.5'])).toMatchObject(refusal);
  },
);

test('meets the analytic run-up and plots it', { timeout: 60_000 }, async (context) => {
  const plots = join(scratchFolder(), 'plots');
  const { status } = await validate('bp1', 'usgs-displacement', '--data', sharedData(context), '--plots', plots);
  expect(status).toBe(0);
  expect(readFileSync(join(plots, 'bp1.svg'), 'utf8')).toMatch(/^<svg.*Analytic/);
});

test('lists cases that each have a row in the docs, whose plots exist', async () => {
  const names = JSON.parse((await validate('--list', '--json')).stdout).cases.map(({ name }) => name);
  const docs = join(import.meta.dirname, '../../docs');
  const page = readFileSync(join(docs, 'validation.md'), 'utf8');
  expect(new Set(names).size).toBe(names.length);
  expect(names.filter((name) => !page.includes(`| \`${name}\``))).toEqual([]);
  const plots = [...page.matchAll(/\((validation\/[^)]+)\)/g)].map(([, path]) => path);
  expect(plots.filter((path) => !existsSync(join(docs, path)))).toEqual([]);
});
