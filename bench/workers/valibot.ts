import * as v from 'valibot';

const signUp = v.object({
  name: v.pipe(v.string(), v.maxLength(100)),
  age: v.pipe(v.number(), v.integer()),
  email: v.pipe(v.string(), v.email()),
  tags: v.array(v.string()),
});

export default {
  async fetch(request: Request): Promise<Response> {
    const result = v.safeParse(signUp, await request.json());
    return Response.json(result.issues ?? result.output, { status: result.success ? 200 : 422 });
  },
};
