// Runs before each file of `npm test` that shares its process with others.
import { afterAll, vi } from 'vitest'

// Each file loads predikit and the test helpers anew, so it meets no cache that an earlier file filled.
vi.resetModules()

afterAll(() => {
  vi.unstubAllGlobals()
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
  vi.useRealTimers()
})
