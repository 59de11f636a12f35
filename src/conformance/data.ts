import type { Scalar } from '../values/types.js'
import type { EntityName } from './model.js'

// The values from which every expected answer is worked out.

/** A row's values, in the order of its entity's fields. */
export type RowValues = readonly [id: number, ...others: Scalar[]]

/** A day, or an instant in UTC. */
export const utc = (text: string): Date => new Date(text.includes('T') ? `${text}Z` : text)

export const tokens = {
  low: '00000000-0000-4000-8000-000000000002',
  middle: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
  high: 'ffffffff-ffff-4fff-bfff-000000000001',
} as const

// The rows are aligned in columns, so that they read as tables.
// prettier-ignore
export const fixedRows: Record<EntityName, readonly RowValues[]> = {
  person: [
    // name              city     age         score                balance   serial              active born               seen                             token          mood     manager
    [1, 'Ann',           'Oslo',  30,         2.5,                 10.1,     9007199254740993n,  true,  utc('1994-02-28'), utc('2024-01-01T02:00:00.000'),  tokens.middle, 'happy', null],
    [2, 'a_b',           null,    0,          -2.5,                0.07,     9007199254740992n,  false, utc('2024-02-29'), utc('2023-12-31T23:59:59.999'),  tokens.low,    'sad',   1],
    [3, 'axb',           'Rome',  null,       null,                null,     null,               true,  null,              null,                            null,          null,    2],
    [4, "O'Neil (50%)",  'Oslo',  17,         0.1,                 -3.5,     -1n,                false, utc('2007-12-31'), utc('2024-03-10T18:30:15.000'),  tokens.high,   'calm',  1],
    [5, 'ann',           'oslo',  -7,         0.49999999999999994, 0,        0n,                 null,  utc('1969-12-31'), utc('2024-03-11T00:00:00.000'),  null,          'happy', 4],
    [6, 'Émile',         'Rome ', 2147483647, 7,                   99999.99, 2n ** 63n - 1n,     true,  utc('2000-01-01'), utc('1969-12-31T23:59:59.500'),  null,          'sad',   null],
  ],
  pet: [
    // owner kind   age
    [1, 1,    'cat', 2],
    [2, 1,    'dog', 9],
    [3, 2,    'cat', 9],
    [4, 3,    null,  1],
    [5, 5,    'Cat', null],
    [6, null, 'dog', 4],
    [7, 5,    'dog', 4],
    [8, 5,    'ant', 4],
  ],
  club: [
    [1, 'chess'],
    [2, 'choir'],
    [3, 'rowing'],
  ],
  phrase: [
    //   body            other
    [1,  'abc',          'abc'],
    [2,  'ABC',          'abc'],
    [3,  'abc ',         'c '],
    [4,  'abc😀',        '😀'],
    [5,  'abc\t',        null],
    [6,  '',             ''],
    [7,  null,           null],
    [8,  'a%c',          '%'],
    [9,  'a_c',          '_'],
    [10, 'a\\c',         '_'],
    [11, 'École',        'é'],
    [12, 'école',        'é'],
    [13, 'ecole',        'ECOLE'],
    [14, 'straße',       'ss'],
    [15, 'ΟΔΟΣ',         null],
    [16, '😀',           '😁'],
    [17, '\uff5e',       '😀'],
    [18, '\u00a0 x\n',   'x'],
    [19, "it's [a]*?!&", "'"],
    [20, 'null',         null],
    [21, null,           'abc'],
  ],
}

// Prettier would give each pair a line of its own.
// prettier-ignore
export const memberships: readonly (readonly [person: number, club: number])[] = [
  [1, 1], [2, 1], [1, 2], [4, 2], [5, 2],
]

/** Padding starts at this id, and is related only to other padding, so that it changes no answer. */
export const FIRST_PADDING_ID = 10_000

/** Values that differ from row to row, so that an index is worth using. `first` is the id of a padding row. */
export const paddingRow: Record<EntityName, (id: number, first: number) => RowValues> = {
  person: (id, first) => [
    id,
    `person ${id}`,
    `town ${id}`,
    id,
    id + 0.25,
    id + 0.5,
    BigInt(id),
    id % 2 === 0,
    new Date(Date.UTC(2030, 0, id - FIRST_PADDING_ID)),
    new Date(Date.UTC(2030, 0, 1, 0, id)),
    `11111111-1111-4111-8111-${`${id}`.padStart(12, '0')}`,
    'calm',
    id === first ? null : first,
  ],
  pet: (id, first) => [id, first, `kind ${id}`, id],
  club: id => [id, `club ${id}`],
  phrase: id => [id, `phrase ${id}`, `other ${id}`],
}
