import { notA, writeEntries, writeItems } from '../../formats/json-value.ts';
import { isDict } from '../../objects.ts';
import { type Holds, holding, type Writer } from './writer.ts';

export function listOf<Item extends Writer>(item: Item): Holds<'list', Item> {
  return holding({
    write(value, writing) {
      if (!Array.isArray(value)) throw notA('a list', value);
      return writeItems(value, (each) => item.write(each, writing));
    },
    describe: (context) => ({ type: 'array', items: item.describe(context) }),
    get keys() {
      return item.keys;
    },
  });
}

export function dictionaryOf<Item extends Writer>(item: Item): Holds<'dictionary', Item> {
  return holding({
    write(value, writing) {
      if (!isDict(value)) throw notA('an object', value);
      return writeEntries(Object.entries(value), (each) => item.write(each, writing));
    },
    describe: (context) => ({ type: 'object', additionalProperties: item.describe(context) }),
    get keys() {
      return item.keys ?? 'all';
    },
  });
}
