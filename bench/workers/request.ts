// Repeats one side of one case. The caller keeps the time, as a Worker's clock stands still while it computes.
import { requestCases, responseCase, type Sides } from '../request-cases.ts';

export default {
  async fetch(request: Request): Promise<Response> {
    const { name, side, count } = (await request.json()) as { name: string; side: keyof Sides; count: number };
    const task = (requestCases[name] ?? responseCase)[side];
    let result: unknown;
    for (let index = 0; index < count; index++) result = await task();
    return Response.json(count === 1 ? result : null);
  },
};
