import { config } from 'zod';

// zod would probe for `new Function`, which the page's policy forbids and reports.
config({ jitless: true });
