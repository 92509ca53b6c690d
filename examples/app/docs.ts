import { toOpenApi } from 'fetch-api-forms/openapi';
import { Hono } from 'hono';
import viewerStyle from 'swagger-ui-dist/swagger-ui.css' with { type: 'text' };
import viewer from 'swagger-ui-dist/swagger-ui-bundle.js' with { type: 'text' };
import { api } from './routes.ts';

/** Client generators send the one media type that is listed, where with several they would guess. */
const options = {
  info: { title: 'Albums', version: '1', license: { name: 'MIT', identifier: 'MIT' } },
  servers: [{ url: '/' }],
  security: [],
  mediaTypes: 'preferred',
} as const;

const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Albums API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/viewer.css">
<div id="docs"></div>
<script src="/docs/viewer.js"></script>
<script>SwaggerUIBundle({ url: '/openapi.json', dom_id: '#docs', validatorUrl: null, tryItOutEnabled: true });</script>
</html>`;

/** The OpenAPI document, and Swagger UI from the installed package, so that it needs no network. */
export const docs = new Hono()
  .get('/openapi.json', (c) => c.json(toOpenApi(api, options)))
  .get('/docs', (c) => c.html(html))
  .get('/docs/viewer.js', (c) => c.body(viewer, 200, { 'Content-Type': 'text/javascript; charset=utf-8' }))
  .get('/docs/viewer.css', (c) => c.body(viewerStyle, 200, { 'Content-Type': 'text/css; charset=utf-8' }));
