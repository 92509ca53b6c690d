import { countOf } from '../../formats/text.ts';

/** Finds where text stops being JSON. Runtimes word their own syntax errors differently, and not all say where. */
export function findSyntaxError(text: string): { line: number; column: number } {
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const token = pattern.exec(text)?.[0];
    at += token?.length ?? 0;
    return token;
  };
  const takeToken = (pattern: RegExp): string | undefined => {
    take(/[ \t\n\r]*/y);
    return take(pattern);
  };
  const takeString = (): unknown => {
    if (!takeToken(/"/y)) return false;
    while (take(/[ !#-[\]-\uffff]+|\\(["\\/bfnrt]|u[\da-fA-F]{4})/y));
    return take(/"/y);
  };
  const takeValue = (): unknown => {
    const opener = takeToken(/[[{]/y);
    if (!opener) return take(/true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y) || takeString();
    const closer = opener === '[' ? /]/y : /}/y;
    if (takeToken(closer)) return true;
    do {
      if ((opener === '{' && !(takeString() && takeToken(/:/y))) || !takeValue()) return false;
    } while (takeToken(/,/y));
    return takeToken(closer);
  };
  if (takeValue()) takeToken(/$/y);

  const before = text.slice(0, at);
  return { line: countOf('\n', before) + 1, column: at - before.lastIndexOf('\n') };
}
