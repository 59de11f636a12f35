import { DatabaseSync } from 'node:sqlite'
import { plainTarget, runSuite } from './conformance.js'

const db = new DatabaseSync(process.argv[2])
if (process.argv.includes('--register-math'))
  for (const name of ['floor', 'ceil', 'log10'])
    db.function(name, { deterministic: true, useBigIntArguments: true }, number =>
      number === null ? null : Math[name](Number(number)),
    )

function run(sql, params) {
  const statement = db.prepare(sql)
  statement.setReadBigInts(true)
  return statement.all(...params)
}

console.log(JSON.stringify(await runSuite(plainTarget('sqlite', run))))
