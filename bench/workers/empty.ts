export default { fetch: async (request: Request): Promise<Response> => Response.json(await request.json()) };
