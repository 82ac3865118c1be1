import { writeFileSync } from 'node:fs';
import { GRAMMARS } from './grammars';

for (const grammar of GRAMMARS) writeFileSync(`dist/${grammar.scopeName}.json`, JSON.stringify(grammar));
