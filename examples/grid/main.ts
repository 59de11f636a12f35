import { serve } from '../chinook/serve.js'
import { gridServer } from './server.js'

await serve('Showing the invoices of', gridServer)
