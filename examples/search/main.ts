import { serve } from '../chinook/serve.js'
import { searchServer } from './server.js'

await serve('Searching', searchServer)
