import { spawnSync } from 'node:child_process'
import { cpus } from 'node:os'

// npm run bench [-- memory engines …]

const all = ['memory', 'cold', 'lowering', 'engines', 'containment', 'scaling', 'caches', 'bundle', 'types']
const asked = process.argv.slice(2)
const unknown = asked.find(name => !all.includes(name))
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from ${all.join(', ')}.`)

if (globalThis.gc && asked.length === 1) {
  await (await import(`./${asked[0]}.ts`))[asked[0]]()
} else {
  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`)
  // A process for each, so that what the engine learnt in one does not colour the next.
  for (const name of asked.length ? asked : all) {
    const args = [...process.execArgv, '--expose-gc', process.argv[1], name]
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1
  }
}
