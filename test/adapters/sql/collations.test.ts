import { defineModel } from 'predikit'
import { sqlAdapter } from 'predikit/sql'
import { describe, expect, it, onTestFinished } from 'vitest'
import { engines, openDatabase } from '../../support/engines.js'

const model = defineModel({
  word: { key: 'id', fields: { id: 'integer', text: { type: 'text', charset: 'utf8mb4' } } },
})
const ignoreCase = { ignoreCase: true }
const words = ['Mile', 'MİLE', 'mıle', 'milé', 'mile ', 'm😀le', 'M😁LE', 'maſs', 'MASS', 'maß']
const onBoth = ['general_ci', 'unicode_ci', 'unicode_520_ci', 'turkish_ci', 'bin']
const collations = {
  mariadb: [...onBoth, 'nopad_bin'],
  mysql: [...onBoth, '0900_ai_ci', 'tr_0900_ai_ci', '0900_bin'],
}

// A regular expression gets the bare column, so the column's collation must play no role.
describe.each(['mariadb', 'mysql'] as const)('%s', engine => {
  it.runIf(engines.includes(engine)).each(collations[engine])(
    'ignores case exactly under utf8mb4_%s',
    async collation => {
      const { run, close } = await openDatabase(engine)
      onTestFinished(close)
      await run(
        `create table word (id integer primary key, text varchar(10) collate utf8mb4_${collation} not null)`,
      )
      for (const [id, text] of words.entries()) await run('insert into word values (?, ?)', [id, text])
      const found = async test => {
        const { sql, params } = sqlAdapter({ dialect: 'mysql', model }).where('word', test)
        expect(sql).toContain('`text` regexp')
        return (await run(`select text from word where ${sql} order by id`, params)).map(row => row.text)
      }
      expect(await found(w => w.text.eq('mile', ignoreCase))).toEqual(['Mile', 'MİLE'])
      expect(await found(w => w.text.contains('MILE', ignoreCase))).toEqual(['Mile', 'MİLE', 'mile '])
      expect(await found(w => w.text.contains('😀L', ignoreCase))).toEqual(['m😀le'])
      expect(await found(w => w.text.endsWith('ss', ignoreCase))).toEqual(['MASS'])
      expect(await found(w => w.text.like('m_le', ignoreCase))).toEqual([
        'Mile',
        'MİLE',
        'mıle',
        'm😀le',
        'M😁LE',
      ])
    },
  )
})
