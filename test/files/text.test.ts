import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readText } from '#dist/files/text.js';
import { scratch } from './scratch.js';

const { folder, save } = scratch();
const TEXT = 'title: “Côte d’Ivoire” – 5 €\n';

test.each([
  ['utf8', false],
  ['utf8', true],
  ['utf16le', false],
  ['utf16le', true],
  ['utf16be', false],
  ['utf16be', true],
  ['utf32le', true],
  ['windows-1252', false],
])('text in %s (byte-order mark: %s) reads as it was typed', async (encoding, addBOM) => {
  expect(await readText(save(iconv.encode(TEXT, encoding, { addBOM })), 1000)).toBe(TEXT);
});

test('a name saved in two encodings within one file stays one name', async () => {
  const mixed = Buffer.concat([Buffer.from('Côte\n'), Buffer.from('Côte\n', 'latin1')]);
  expect(await readText(save(mixed), 1000)).toBe('Côte\nCôte\n');
});

test('what cannot be read as text is named', async () => {
  const refusal = (message: RegExp) => ({ name: 'InputError', message: expect.stringMatching(message) });
  await expect(readText(`${folder}/absent.yaml`, 10)).rejects.toMatchObject(refusal(/absent.yaml: there is no such/));
  await expect(readText(folder, 10)).rejects.toMatchObject(refusal(/is a folder/));
  await expect(readText(save('x'.repeat(2001)), 2000)).rejects.toMatchObject(refusal(/limit of 2 kB/));
  await expect(readText(save(Buffer.from([1, 0, 0, 7, 0, 0])), 10)).rejects.toMatchObject(refusal(/not a text/));
});
