// Searches with the `d1` dialect, against answers from plain JavaScript. They run on SQLite, and inside workerd.
import { defineModel, defineOperator, PredikitError, query } from 'predikit'
import { sqlAdapter } from 'predikit/sql'

const wide = Array.from({ length: 40 }, (_, i) => `c${i}`)
const model: any = defineModel({
  note: {
    key: 'id',
    fields: {
      id: 'integer',
      parent: { type: 'integer', nullable: true },
      title: { type: 'text', nullable: true },
      email: { type: 'text', nullable: true, caseless: 'lower' },
      tags: { type: 'list', of: 'text' },
      meta: { type: 'json', fields: { label: 'text' } },
      digest: 'bytes',
    },
    relations: {
      children: { many: 'note', on: { id: 'parent' } },
      up: { one: 'note', on: { parent: 'id' } },
    },
  },
})

const alphabets =
  'abcdefghijklmnopqrstuvwxyzабвгдежзиклмнопрстуфхцчшщэюяαβγδεζηθλμνξπρτυφχψωաբգդեզէըթժիլխծկհձղճմյնշոչպջռսվտ'
const words = [
  'linux',
  'international',
  'mississippi.kirkwick@example.com',
  'Достопримечательность',
  'Thành phố Hồ Chí Minh',
  'thanh pho ho chi minh',
  'it\'s 100%_[a]*?!\\ "$1" -- and a good deal more than fifty bytes',
  '東京都千代田区丸の内一丁目東京駅前広場地下街😀',
  alphabets,
  'long '.repeat(200),
]
const titles = [
  null,
  '',
  ...words.flatMap(word => [word, word.toUpperCase(), `a ${word} z`, word.slice(0, -1)]),
]

const same = (text: string) => text
const lower = (text: string) => text.toLowerCase()
const bare = (text: string) => text.normalize('NFD').replace(/\p{M}/gu, '')
const asciiLower = (text: string) => text.replace(/[A-Z]/g, lower)
const modes = [
  ['exact', {}, same],
  ['exact', { ignoreCase: true }, lower],
  ['exact', { ignoreAccents: true }, bare],
  ['exact', { ignoreCase: true, ignoreAccents: true }, text => lower(bare(text))],
  ['database', { ignoreCase: true }, asciiLower],
] as const

const escaped = (word: string) => word.replace(/[\\%_]/g, '\\$&')
const operators = {
  contains: [(text, word, options) => text.contains(word, options), (text, word) => text.includes(word)],
  startsWith: [
    (text, word, options) => text.startsWith(word, options),
    (text, word) => text.startsWith(word),
  ],
  endsWith: [(text, word, options) => text.endsWith(word, options), (text, word) => text.endsWith(word)],
  eq: [(text, word, options) => text.eq(word, options), (text, word) => text === word],
  like: [
    (text, word, options) => text.like(`_%${escaped(word)}_%`, options),
    (text, word) => text.slice(1, -1).includes(word),
  ],
}

const isLonger = defineOperator('isLonger', {
  operands: ['text', 'integer'],
  result: 'boolean',
  sql: { sqlite: (sql, text, length) => sql`length(${text}) > ${length}` },
})

/** `found` counts the searches that should find something. */
export async function checkSearches(run) {
  await run(
    'create table note (id integer primary key, parent integer, title text, email text, tags text, meta text, digest blob)',
  )
  for (const [id, title] of titles.entries())
    await run('insert into note values (?, ?, ?, ?, ?, ?, unhex(?))', [
      id,
      id,
      title,
      title,
      JSON.stringify([title]),
      JSON.stringify({ label: title }),
      `0${id % 10}`,
    ])

  const result = { found: 0, faults: [] as string[] }
  const rows = async (source, text = 'exact') => {
    const adapter = sqlAdapter({
      dialect: 'd1',
      model,
      text: text as never,
      scopes: { note: (n: any) => n.id.gte(0) },
    })
    const { sql, params, read } = adapter.select('note', source)
    return read(await run(sql, params))
  }
  const compare = async (name: string, answer: Promise<unknown>, expected: unknown[]) => {
    const got = await answer.then(JSON.stringify, String)
    result.found += +(expected.length > 0)
    if (got !== JSON.stringify(expected)) result.faults.push(`${name}: ${got.slice(0, 200)} for ${expected}`)
  }
  const ids = (test, text?) =>
    rows(
      query<any>()
        .where(test)
        .orderBy(n => n.id)
        .select(n => n.id),
      text,
    )
  const where = passes => titles.flatMap((title, id) => (passes(title, id) ? [id] : []))

  for (const [text, options, change] of modes) {
    const mode = `${text} ${Object.keys(options)}`
    for (const word of words) {
      const name = `${mode} ${word.slice(0, 20)}`
      const passing = holds => where(title => title !== null && holds(change(title), change(word)))
      for (const [op, [test, holds]] of Object.entries(operators))
        await compare(
          `${op} ${name}`,
          ids(n => test(n.title, word, options), text),
          passing(holds),
        )
      const [equal, containing] = [passing(operators.eq[1]), passing(operators.contains[1])]
      const others = where((_, id) => !containing.includes(id))
      await compare(
        `not ${name}`,
        ids(n => n.title.contains(word, options).not(), text),
        others,
      )
      await compare(
        `caseless ${name}`,
        ids(n => n.email.eq(word, options), text),
        equal,
      )
      if (text === 'database') continue
      await compare(
        `list ${name}`,
        ids(n => n.tags.has(word, options)),
        equal,
      )
      await compare(
        `JSON ${name}`,
        ids(n => n.meta.label.contains(word, options)),
        containing,
      )
      await compare(
        `nested ${name}`,
        ids(n => n.children.any(c => c.up.title.contains(word, options))),
        containing,
      )
    }
    // Each of 12 words in one of 6 places, as a search box asks.
    const typed = Array.from({ length: 12 }, (_, i) => alphabets.slice(i * 2, i * 2 + 20))
    const anywhere = (n, word) =>
      [n.title, n.email, n.up.title, ...(text === 'exact' ? [n.meta.label] : [])].reduce(
        (test, place) => test.or(place.contains(word, options)),
        n.children
          .any(c => c.email.contains(word, options))
          .or(text === 'exact' ? n.tags.any(tag => tag.contains(word, options)) : n.id.lt(0)),
      )
    await compare(
      `many words ${mode}`,
      ids(n => typed.map(word => anywhere(n, word)).reduce((all, test) => all.and(test)), text),
      where(title => title !== null && typed.every(word => change(title).includes(change(word)))),
    )
  }

  const many = Array.from({ length: 3000 }, (_, i) => `tag ${i}`)
  await compare(
    'hasAny',
    ids(n => n.tags.hasAny([...many, 'linux'])),
    where(title => title === 'linux'),
  )
  await compare(
    'hasAll',
    ids(n => n.tags.hasAll(many.slice(0, 50)).not()),
    where(() => true),
  )
  for (const length of [200, 3000]) {
    const digests = Array.from({ length }, (_, i) => (i ? Uint8Array.of(i >> 8, i) : Uint8Array.of(3)))
    await compare(
      `${length} digests`,
      ids(n => n.digest.in(digests)),
      where((_, id) => id % 10 === 3),
    )
  }
  await compare(
    'own operator',
    ids(n => isLonger(n.title, 500)),
    where(title => title?.length > 500),
  )
  const cells = row => Object.fromEntries(wide.map((name, i) => [name, row(i)]))
  const widely = query<any>()
    .where(n => n.id.eq(1))
    .select(n => ({ id: n.id }))
    .include('children' as never, (all: any) => all.select(c => cells(i => c.id.add(i))))
  await compare('wide include', rows(widely), [{ id: 1, children: [cells(i => 1 + i)] }])

  // Too deep a nest must end in our refusal, and not in the driver's error.
  const nest = (n, depth) =>
    depth ? n.children.any(c => nest(c, depth - 1)) : n.title.contains(words[3], { ignoreCase: true })
  for (let depth = 1; depth < 12; depth++) {
    const expected = where(title => title !== null && lower(title).includes(lower(words[3])))
    const answer = ids(n => nest(n, depth)).catch(error => {
      if (depth > 3 && error instanceof PredikitError && error.code === 'limit') return expected
      throw error
    })
    await compare(`${depth} relations deep`, answer, expected)
  }
  return result
}
