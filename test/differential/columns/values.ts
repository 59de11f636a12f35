// The awkward values that rows hold and that constants look for.

const ascii = Array.from({ length: 127 }, (_, i) => String.fromCharCode(i + 1))

/** Every ASCII character but NUL, first and inside, and keys that mean something in a path or in JavaScript. */
export const oddKeys = [
  ...new Set([
    ...ascii.flatMap(character => [`${character}k`, `k${character}k`]),
    ...[
      '',
      ' ',
      'k ',
      '0',
      '-',
      '*',
      '**',
      '$',
      '[0]',
      'a.b',
      '"',
      '\\',
      'k\\',
      '\\"',
      '"-',
      '\\u0041',
      'é',
      'É',
      '😀',
      'é/',
    ],
    ...['__proto__', 'constructor', 'length', 'last', 'null'],
  ]),
]

export const plainKeys = ['a', 'b', 'c', 'd', 'e', '0', 'A']

// prettier-ignore
export const texts = [
  '', 'a', 'A', 'a ', ' a', 'ab', 'b', '5', 'true', 'null', 'NULL', '[1]', '{a}', 'a,b', '"', "'", '\\', '%', '_', '"-', 'a\nb', 'a/b', '😀',
  'você', 'voce', 'VOCÊ', 'é', 'e', 'É', 'e\u0301', 'ệ', 'ø', 'o', 'ß', 'İ', 'i', 'ά', 'Α', 'й', 'и', '\u212b', '≠', '=', '한', 'が', 'か',
]

/** As they are written in JSON. */
// prettier-ignore
export const numerals = [
  '0', '1', '1.0', '1e0', '2', '5', '-1', '0.1', '2.5', '100', '1E+2', '0.30000000000000004', '9007199254740991', '9007199254740993',
  '-9223372036854775809', '18446744073709551616', '123456789012345678901234567890', '1e300', '-1e300', '1.7e308', '1e400', '-1e400', '1e-300',
]

export const floats = numerals.map(Number).filter(Number.isFinite)
export const integers = [0, 1, 2, 3, 5, 100, -1, 32767, -32768]
export const wideIntegers = [...integers, 32768, 2 ** 31 - 1, -(2 ** 31)]
export const singles = [0, 0.1, -0.1, 1.5, 1 / 3, 16777216, 16777217, 1234567.9, 3e38, 1e-30]
export const years = [0, 1901, 1970, 1999, 2000, 2024, 2069, 2155]
export const bigints = [0n, -1n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n)]
export const decimals = [0, 0.1, 0.07, -3.5, 10, 99999.99]
export const days = ['1969-12-31', '2000-01-01', '2024-02-29'].map(day => new Date(day))
export const instants = [...days, new Date('1969-12-31T23:59:59.500Z'), new Date('2024-03-10T07:00:00.001Z')]
export const codes = ['', 'a', 'A', ' a', 'ab', 'a\t', 'é', 'abcd', 'a b']

/** Each in its shortest spelling with seconds. */
export const times = [
  '00:00:00',
  '00:00:00.001',
  '09:00:00',
  '09:00:00.5',
  '09:00:10',
  '10:00:00',
  '12:00:00',
  '20:30:00.25',
  '23:59:59.999',
]

export const bytes = [
  [],
  [0],
  [0, 0],
  [0, 255],
  [32],
  [39],
  [65],
  [65, 32],
  [65, 0],
  [97],
  [92, 120],
  [127],
  [128],
  [195, 40],
  [255],
  [255, 0],
].map(each => Uint8Array.from(each))

export const uuids = ['00', '0a', '20', '7f', '80', 'ff'].flatMap(first =>
  ['00', '20', 'ab'].map(last => `${first}000000-${last}00-4000-8000-0000000000${last}`),
)
