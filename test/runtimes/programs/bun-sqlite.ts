import { Database } from 'bun:sqlite'
import { plainTarget, runSuite } from './conformance.js'

const db = new Database(process.argv[2])
const run = (sql, params) => db.prepare(sql).all(...params)

console.log(JSON.stringify(await runSuite(plainTarget('sqlite', run))))
