import { people, phrases, type Checks } from '../check.js'

const ignoreCase = { ignoreCase: true }
const present = [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]

export const textChecks = {
  contains: [
    phrases(p => p.body.contains('bc'), [1, 3, 4, 5]),
    phrases(p => p.body.contains('_'), [9]),
    phrases(p => p.body.contains('%'), [8]),
    phrases(p => p.body.contains('\\'), [10]),
    phrases(p => p.body.contains("'s [a]*?!&"), [19]),
    phrases(p => p.body.contains(''), present),
    phrases(p => p.body.contains('éC', ignoreCase), [11, 12]),
    phrases(p => p.body.contains('SS', ignoreCase), []),
    phrases(p => p.body.contains('B', ignoreCase), [1, 2, 3, 4, 5]),
    phrases(p => p.body.contains(p.other), [1, 3, 4, 6, 8, 9, 12, 18, 19]),
  ],
  startsWith: [
    phrases(p => p.body.startsWith('abc'), [1, 3, 4, 5]),
    phrases(p => p.body.startsWith('a_'), [9]),
    phrases(p => p.body.startsWith('e'), [13]),
    phrases(p => p.body.startsWith('😀'), [16]),
    phrases(p => p.body.startsWith('aB', ignoreCase), [1, 2, 3, 4, 5]),
    phrases(p => p.body.startsWith(p.other), [1, 6, 12]),
  ],
  endsWith: [
    phrases(p => p.body.endsWith('c'), [1, 8, 9, 10]),
    phrases(p => p.body.endsWith('%c'), [8]),
    phrases(p => p.body.endsWith(' '), [3]),
    phrases(p => p.body.endsWith(''), present),
    phrases(p => p.body.endsWith('ος', ignoreCase), [15]),
    phrases(p => p.body.endsWith('X', ignoreCase), []),
    phrases(p => p.body.endsWith(p.other), [1, 3, 4, 6]),
  ],
  like: [
    phrases(p => p.body.like('abc%'), [1, 3, 4, 5]),
    phrases(p => p.body.like('a_c'), [1, 8, 9, 10]),
    phrases(p => p.body.like('a\\_c'), [9]),
    phrases(p => p.body.like('a\\\\c'), [10]),
    phrases(p => p.body.like('_'), [16, 17]),
    phrases(p => p.body.like('%[a]*%'), [19]),
    phrases(p => p.body.like('%x_'), [18]),
    phrases(p => p.body.like('é%L_', ignoreCase), [11, 12]),
    phrases(p => p.body.concat('\r\n.').like('ABC__.', ignoreCase), [1, 2]),
  ],
  length: [
    phrases(p => p.body.length().eq(4), [3, 4, 5, 15, 18, 20]),
    phrases(p => p.body.length().lt(2), [6, 16, 17]),
  ],
  lower: [
    phrases(p => p.body.lower().eq('abc'), [1, 2]),
    phrases(p => p.body.lower().eq('ABC'), []),
    phrases(p => p.body.lower().startsWith('éc'), [11, 12]),
  ],
  upper: [
    people(p => p.city.upper().eq('OSLO'), [1, 4, 5]),
    phrases(p => p.body.upper().eq('ÉCOLE'), [11, 12]),
    phrases(p => p.body.upper().contains('SS'), []),
  ],
  trim: [phrases(p => p.body.trim().eq('abc'), [1, 3, 5]), phrases(p => p.body.trim().eq('x'), [18])],
  substring: [
    phrases(p => p.body.substring(1, 2).eq('bc'), [1, 3, 4, 5]),
    phrases(p => p.body.substring(3).eq('😀'), [4]),
    phrases(p => p.body.substring(1).eq(''), [6, 16, 17]),
    people(p => p.name.substring(p.managerId, 1).eq('b'), [3]),
  ],
  indexOf: [
    phrases(p => p.body.indexOf('c').eq(2), [1, 3, 4, 5, 8, 9, 10]),
    people(p => p.city.indexOf('O').eq(-1), [3, 5, 6]),
    phrases(p => p.body.indexOf(p.other).eq(0), [1, 6, 12]),
  ],
  concat: [
    people(p => p.name.concat(' of ', p.city).eq('Ann of Oslo'), [1]),
    people(p => p.name.concat(p.city).isNull(), [2]),
  ],
  replace: [
    phrases(p => p.body.replace('b', '_').eq('a_c'), [1, 9]),
    people(p => p.name.replace('n', '').eq('A'), [1]),
    phrases(p => p.body.replace('', '-').eq('abc'), [1]),
  ],
} satisfies Record<string, Checks>
