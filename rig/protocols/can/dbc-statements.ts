// Cuts a DBC file into statements.
import { InputError } from '../../core/input-error.js';

export interface Statement {
  line: number;
  text: string;
  /** Words, numbers, signs, and strings with their quotation marks. */
  tokens: string[];
}

const STRING = /"(?:\\[^]|[^"\\])*"/y;
/** Some tools end a string with a backslash that escapes nothing. */
const LAX_STRING = /"[^"\n]*\\"(?=\s*;\s*$)/my;
const TOKEN = /"(?:\\[^]|[^"\\])*"|[^\s":;,]+|[:;,]/g;
/** These run on to a semicolon. Any other statement ends with its line. */
const LONG = /^\s*(?:CM_|VAL_|VAL_TABLE_|BA_|BA_DEF_|BA_DEF_DEF_|SG_MUL_VAL_|SIG_VALTYPE_)\s+\S/;
const KEYWORD = /[ \t]*(?:BO_|SG_|CM_|VAL_|BA_|BA_DEF_|BA_DEF_DEF_|SG_MUL_VAL_|SIG_VALTYPE_)\s/y;

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** Cuts a DBC file into statements. Strings may span lines, and `//` begins a comment. */
export function* statementsOf(source: string, file: string): Generator<Statement> {
  let [line, startLine, text] = [1, 1, ''];
  for (let at = 0; at <= source.length; at++) {
    const character = source[at] ?? '\n';
    if (character === '"') {
      const lax = matchAt(LAX_STRING, source, at);
      const string = lax ?? matchAt(STRING, source, at);
      if (string === undefined)
        throw new InputError('a quotation mark here is never closed.', { file, line });
      text += lax ? '""' : string;
      line += string.split('\n').length - 1;
      at += string.length - 1;
    } else if (character === '/' && source[at + 1] === '/') {
      while (at + 1 < source.length && source[at + 1] !== '\n') at++;
    } else if (
      character === ';' ||
      (character === '\n' && (!LONG.test(text) || at === source.length || matchAt(KEYWORD, source, at + 1)))
    ) {
      if (text.trim() !== '') yield { line: startLine, text: text.trim(), tokens: text.match(TOKEN) ?? [] };
      if (character === '\n') line++;
      [startLine, text] = [line, ''];
    } else {
      if (character === '\n') line++;
      text += character;
    }
  }
}
