import { afterAll } from 'vitest'
import { builtinEnvironments } from 'vitest/runtime'

// As a file's environment, it would also make Vite rewrite the URLs by which the engines find their files.
const dom = await builtinEnvironments['happy-dom'].setup(globalThis, {})
afterAll(() => dom.teardown(globalThis))
