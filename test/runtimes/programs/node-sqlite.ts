import { DatabaseSync } from 'node:sqlite'
import { plainTarget, runSuite } from './conformance.js'

const db = new DatabaseSync(process.argv[2])

function run(sql, params) {
  const statement = db.prepare(sql)
  statement.setReadBigInts(true)
  return statement.all(...params)
}

console.log(JSON.stringify(await runSuite(plainTarget('sqlite', run))))
