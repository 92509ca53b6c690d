import * as z from 'zod';

const signUp = z.object({ name: z.string().max(100), age: z.int(), email: z.email(), tags: z.array(z.string()) });

export default {
  async fetch(request: Request): Promise<Response> {
    const result = signUp.safeParse(await request.json());
    return Response.json(result.error?.issues ?? result.data, { status: result.success ? 200 : 422 });
  },
};
