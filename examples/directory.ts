// The file store of the Deno and Bun examples.
import { mkdir, open, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { eq, inArray } from 'drizzle-orm';
import type { Database, Files } from './app/storage.ts';
import { files as table } from './app/tables.ts';

/** Keeps each file in a directory, with its media type in a second file. It also has the covers that are in the database. */
export function directoryFiles(directory: string, db: Database): Files {
  const pathOf = (key: string, ending: string): string => join(directory, encodeURIComponent(key) + ending);
  const remove = (key: string): Promise<unknown> =>
    Promise.all(['.content', '.type'].map((ending) => rm(pathOf(key, ending), { force: true })));
  return {
    async put(key, content, { type }) {
      await mkdir(directory, { recursive: true });
      const file = await open(pathOf(key, '.content'), 'wx');
      try {
        for await (const chunk of content as unknown as AsyncIterable<Uint8Array>) await file.appendFile(chunk);
        await writeFile(pathOf(key, '.type'), type);
      } catch (error) {
        await remove(key);
        throw error;
      } finally {
        await file.close();
      }
    },
    async delete(keys) {
      await Promise.all(keys.map(remove));
      await db.delete(table).where(inArray(table.key, keys));
    },
    async get(key) {
      const type = await readFile(pathOf(key, '.type'), 'utf8').catch(() => undefined);
      if (type !== undefined) {
        const file = await open(pathOf(key, '.content'));
        return { body: Readable.toWeb(file.createReadStream()) as unknown as ReadableStream, type };
      }
      const [row] = await db.select().from(table).where(eq(table.key, key));
      return row && { body: new Response(row.content).body, type };
    },
  };
}
